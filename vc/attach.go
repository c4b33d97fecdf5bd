package vc

import (
	"context"
	"encoding/asn1"
	"encoding/base64"
	"encoding/hex"
	"errors"
	"math/big"
	"slices"
	"strings"

	"github.com/go-json-experiment/json/jsontext"

	"github.com/rdfhash/rdfhash/internal/jsontree"
)

// Attach checks a signature made elsewhere, and returns the document with the
// proof added to any that it has.
//
// The signature is raw or DER, as bytes or in hex, base64 or multibase. If
// proofOptions is nil, it completes the document's proof that has no proofValue.
func Attach(ctx context.Context, document, proofOptions, signature []byte, opts Options) ([]byte, error) {
	d, err := parseDocument(document, opts)
	if err != nil {
		return nil, err
	}
	p, at, err := d.proofToSign(proofOptions)
	if err != nil {
		return nil, err
	}
	_, signature, err = d.check(ctx, p, func(key Key) [][]byte { return readings(signature, key) })
	if err != nil {
		return nil, err
	}
	signed := p.value.With("proofValue", p.value.NewString(encodeBase58(signature)))
	if proofs := slices.Replace(slices.Clone(d.proofs), at, min(at+1, len(d.proofs)), signed); len(proofs) > 1 {
		signed = d.root.NewArray(proofs)
	}
	text := jsontext.Value(d.root.With("proof", signed).JSON())
	err = text.Indent(jsontext.WithIndent("  "))
	return append(text, '\n'), err
}

// proofToSign returns the proof and its place in the document's list.
func (d *document) proofToSign(proofOptions []byte) (p *proof, at int, err error) {
	if proofOptions != nil {
		p, err = d.readOptions(proofOptions)
		if err == nil && p.value.Get("id").Is(jsontree.String) {
			if _, taken := d.byID[p.value.Get("id").Text]; taken {
				err = d.root.Fault(errors.New("the document has a proof with the new one's id; give each its own"))
			}
		}
		return p, len(d.proofs), err
	}
	at = slices.IndexFunc(d.proofs, func(proof *jsontree.Value) bool { return proof.Get("proofValue") == nil })
	if at < 0 {
		return nil, 0, d.root.Fault(errors.New("the document has no proof that lacks its proofValue; give the options for one with --proof"))
	}
	p, err = d.readProof(d.proofs[at])
	return p, at, err
}

// readings returns each raw signature that a file could mean. No guess is made
// among them: only the right one verifies.
func readings(file []byte, key Key) [][]byte {
	text := strings.Join(strings.Fields(string(file)), "")
	all := [][]byte{file, decodeBase58(text)}
	for _, decode := range []func(string) ([]byte, error){hex.DecodeString, base64.RawStdEncoding.DecodeString, base64.RawURLEncoding.DecodeString} {
		if decoded, err := decode(strings.TrimRight(text, "=")); err == nil {
			all = append(all, decoded)
		}
	}
	size := len(key.point) - 1
	for _, der := range all {
		var pair struct{ R, S *big.Int }
		rest, err := asn1.Unmarshal(der, &pair)
		if err == nil && len(rest) == 0 && key.curve() != nil && max(pair.R.BitLen(), pair.S.BitLen()) <= 8*size {
			all = append(all, append(pair.R.FillBytes(make([]byte, size)), pair.S.FillBytes(make([]byte, size))...))
		}
	}
	return all
}
