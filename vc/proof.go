package vc

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/multiformats/go-multibase"

	"github.com/rdfhash/rdfhash/hash"
	"github.com/rdfhash/rdfhash/internal/jsontree"
	"github.com/rdfhash/rdfhash/internal/term"
)

const (
	dataIntegrity = "DataIntegrityProof"
	// legacySuite is a type of proof. The others are values of cryptosuite.
	legacySuite = "Ed25519Signature2020"
)

type suite struct {
	name           string
	isJCS, isECDSA bool
}

func suites() []suite {
	return []suite{
		{name: "eddsa-rdfc-2022"},
		{name: "ecdsa-rdfc-2019", isECDSA: true},
		{name: "eddsa-jcs-2022", isJCS: true},
		{name: "ecdsa-jcs-2019", isJCS: true, isECDSA: true},
		{name: legacySuite},
	}
}

type proof struct {
	value           *jsontree.Value
	suite           suite
	method, purpose string
	previous        []int // in the document's list of proofs
	isNew           bool
}

func (d *document) readProof(value *jsontree.Value) (*proof, error) {
	text := func(key string) string {
		if member := value.Get(key); member.Is(jsontree.String) {
			return member.Text
		}
		return ""
	}
	p := &proof{value: value, method: text("verificationMethod"), purpose: text("proofPurpose")}
	name := text("type")
	if name == dataIntegrity {
		name = text("cryptosuite")
	}
	at := slices.IndexFunc(suites(), func(s suite) bool { return s.name == name })
	if at < 0 || (name == legacySuite) == (text("type") == dataIntegrity) {
		return nil, value.Fault(fmt.Errorf("the proof's suite %s is not supported; use a DataIntegrityProof with "+
			"eddsa-rdfc-2022, ecdsa-rdfc-2019, eddsa-jcs-2022 or ecdsa-jcs-2019, or an %s", term.Quote(name), legacySuite))
	}
	if p.suite = suites()[at]; p.method == "" || p.purpose == "" {
		return nil, value.Fault(errors.New("a proof needs a verificationMethod and a proofPurpose, as strings"))
	}
	if created := value.Get("created"); created != nil && !isDateTime(text("created")) {
		return nil, created.Fault(errors.New("this is not a date and time; write it like 2026-01-31T12:00:00Z"))
	}
	for _, id := range value.Get("previousProof").List() {
		index, ok := d.byID[id.Text]
		if !ok || id.Kind != jsontree.String {
			return nil, id.Fault(errors.New("the document has no proof with this id, so the chain is broken"))
		}
		p.previous = append(p.previous, index)
	}
	return p, nil
}

func isDateTime(text string) bool {
	text = strings.Replace(text, "T24:00:00", "T00:00:00", 1) // XML Schema's end of the day
	_, err := time.Parse(time.RFC3339, text)
	if err != nil {
		_, err = time.Parse(time.RFC3339, text+"Z")
	}
	return err == nil
}

// signature returns nil for a proofValue that is missing or malformed.
func (p *proof) signature() []byte {
	if value := p.value.Get("proofValue"); value.Is(jsontree.String) {
		return decodeBase58(value.Text)
	}
	return nil
}

// decodeBase58 reads a key or signature in multibase, or returns nil.
func decodeBase58(text string) []byte {
	const longest = 200 // decoding takes quadratic time
	if !strings.HasPrefix(text, "z") || len(text) > longest {
		return nil
	}
	_, decoded, err := multibase.Decode(text)
	if err != nil {
		return nil
	}
	return decoded
}

func encodeBase58(data []byte) string {
	return multibase.MustNewEncoder(multibase.Base58BTC).Encode(data)
}

// keys returns the keys that may have made the proof, and that fit its suite.
func (p *proof) keys(given []Key) ([]Key, error) {
	if len(given) == 0 {
		if !strings.HasPrefix(p.method, "did:key:") {
			return nil, p.value.Fault(fmt.Errorf("the verificationMethod %s is not a did:key, and nothing is fetched; give its public key with --key", term.Quote(p.method)))
		}
		key, err := parseDIDKey(p.method)
		if err != nil {
			return nil, p.value.Fault(err)
		}
		given = []Key{key}
	}
	return slices.DeleteFunc(slices.Clone(given), func(k Key) bool { return k == (Key{}) || (k.curve() != nil) != p.suite.isECDSA }), nil
}

// digest returns the proof's hash function, which for ECDSA goes with the curve.
func (p *proof) digest(given []Key) (hash.Digest, error) {
	if !p.suite.isECDSA {
		return hash.SHA256, nil
	}
	keys, _ := p.keys(given) // without one, the signature may still tell
	switch size := len(p.signature()); {
	case len(keys) == 1 || len(keys) > 1 && size == 0:
		return keys[0].digest(), nil
	case size == 64:
		return hash.SHA256, nil
	case size == 96:
		return hash.SHA384, nil
	}
	return "", p.value.Fault(errors.New("the input depends on the key's curve, which the proof does not tell; give a P-256 or P-384 public key with --key"))
}
