// Package vc computes and checks the signature input of W3C Data Integrity
// proofs. It never handles a private key.
//
// The suites are eddsa-rdfc-2022, ecdsa-rdfc-2019, Ed25519Signature2020,
// eddsa-jcs-2022 and ecdsa-jcs-2019. JSON-LD is always read strictly, with text
// direction kept as i18n-datatype.
//
// It checks signatures only: not whether a key speaks for the issuer, nor dates,
// nor status.
package vc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rdfhash/rdfhash/format/jsonld"
	"github.com/rdfhash/rdfhash/hash"
	"github.com/rdfhash/rdfhash/internal/build"
	"github.com/rdfhash/rdfhash/internal/jsontree"
	"github.com/rdfhash/rdfhash/rdf"
)

// ErrBadSignature means that a signature does not match its document and key.
var ErrBadSignature = errors.New("the signature does not match")

// Options configure every function here.
type Options struct {
	// Contexts holds the JSON-LD contexts. The JCS suites need none.
	Contexts *jsonld.Contexts
	// Keys, if there are any, are the only keys that a signature may be made with.
	// Otherwise each proof's verificationMethod must be a did:key.
	Keys []Key
	// Limits and MaxWork are those of [rdf.ReadOptions] and canon.Options.
	Limits  rdf.Limits
	MaxWork int64
}

// Input is what one proof signs, with the steps that lead to it.
type Input struct {
	Suite  string
	Digest hash.Digest
	// ProofText and DocumentText are the canonical N-Quads or JSON that is hashed.
	ProofText, DocumentText []byte
	ProofHash, DocumentHash []byte
}

// Bytes returns the message to sign: the proof's hash, then the document's. An
// ECDSA signer hashes it once more, as it does any message.
func (in Input) Bytes() []byte { return slices.Concat(in.ProofHash, in.DocumentHash) }

// Inputs returns what each of the document's proofs signs, in order.
func Inputs(ctx context.Context, document []byte, opts Options) ([]Input, error) {
	d, err := parseDocument(document, opts)
	if err != nil {
		return nil, err
	}
	if len(d.proofs) == 0 {
		return nil, d.root.Fault(errors.New("the document has no proof; give the options for one with --proof"))
	}
	inputs := make([]Input, len(d.proofs))
	for i, value := range d.proofs {
		p, err := d.readProof(value)
		if err == nil {
			inputs[i], err = d.soleInput(ctx, p)
		}
		if err != nil {
			return nil, err
		}
	}
	return inputs, nil
}

// NewInput returns what a new proof with the given options must sign. The options
// are the proof's JSON without its proofValue.
func NewInput(ctx context.Context, document, proofOptions []byte, opts Options) (Input, error) {
	d, err := parseDocument(document, opts)
	if err != nil {
		return Input{}, err
	}
	p, err := d.readOptions(proofOptions)
	if err != nil {
		return Input{}, err
	}
	return d.soleInput(ctx, p)
}

// document is a credential, a presentation or any other secured JSON object.
type document struct {
	opts   Options
	limits build.Limits
	root   *jsontree.Value
	proofs []*jsontree.Value
	byID   map[string]int

	texts map[textKey][]byte // canonical forms that several proofs can share
	size  int64
	spent int64
}

func parseDocument(text []byte, opts Options) (*document, error) {
	d := &document{opts: opts, limits: build.NewLimits(opts.Limits), byID: map[string]int{}, texts: map[textKey][]byte{}, size: int64(len(text))}
	var err error
	if d.root, err = d.parseObject(text); err != nil {
		return nil, err
	}
	d.proofs = d.root.Get("proof").List()
	for i, proof := range d.proofs {
		id := proof.Get("id")
		if !id.Is(jsontree.String) {
			continue
		}
		if _, taken := d.byID[id.Text]; taken {
			return nil, id.Fault(errors.New("two proofs have this id; give each its own"))
		}
		d.byID[id.Text] = i
	}
	return d, nil
}

func (d *document) parseObject(text []byte) (*jsontree.Value, error) {
	root, err := jsontree.Read(bytes.NewReader(text), &d.limits, nil)
	if err == nil && root.Kind != jsontree.Object {
		return nil, root.Fault(errors.New("this must be a JSON object"))
	}
	return root, err
}

// readOptions reads a proof that is to be added.
func (d *document) readOptions(text []byte) (*proof, error) {
	value, err := d.parseObject(text)
	if err != nil {
		return nil, inOptions(err)
	}
	p, err := d.readProof(value.With("proofValue", nil))
	if err != nil {
		return nil, inOptions(err)
	}
	// A JCS proof records the document's contexts. An RDFC one is read under them.
	if p.isNew = true; !p.suite.isJCS {
		p.value = p.value.With("@context", nil)
	} else if contexts := d.root.Get("@context"); contexts != nil {
		p.value = p.value.With("@context", contexts)
	}
	return p, nil
}

// inOptions keeps a position in the options from passing for one in the document.
func inOptions(err error) error {
	var fault *rdf.InputError
	if !errors.As(err, &fault) {
		return err
	}
	if errors.Is(err, rdf.ErrLimit) {
		return fmt.Errorf("in the proof options: %w", fault.Err)
	}
	return fmt.Errorf("%w in the proof options, at %d:%d: %w", rdf.ErrInvalid, fault.Line, fault.Column, fault.Err)
}
