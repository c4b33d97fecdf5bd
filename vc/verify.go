package vc

import (
	"context"
	"errors"
	"fmt"

	"github.com/rdfhash/rdfhash/internal/jsontree"
)

// Report says how each of a document's proofs fared.
type Report struct {
	Proofs []Result
	// Nested counts the proofs deeper in the document, such as those of the
	// credentials in a presentation. They are signed as data, but not checked.
	Nested int
}

// Result is the outcome for one proof.
type Result struct {
	Suite, VerificationMethod, Purpose string
	// Key is the key that signed. It is zero unless Err is nil.
	Key Key
	// Err matches [ErrBadSignature] if the signature was checked and is wrong.
	// Any other error means that it could not be checked.
	Err error
}

// Verify checks every proof of a document, sets and chains included. The error is
// nil only if there is a proof and all are good; otherwise it is the first fault.
func Verify(ctx context.Context, document []byte, opts Options) (Report, error) {
	d, err := parseDocument(document, opts)
	if err != nil {
		return Report{}, err
	}
	if len(d.proofs) == 0 {
		return Report{}, d.root.Fault(errors.New("the document has no proof, so there is nothing to verify"))
	}
	var report Report
	for _, member := range d.root.With("proof", nil).With("@context", nil).Items {
		report.Nested += countProofs(member)
	}
	for _, value := range d.proofs {
		var result Result
		p, fault := d.readProof(value)
		if result.Err = fault; fault == nil {
			result = Result{Suite: p.suite.name, VerificationMethod: p.method, Purpose: p.purpose}
			result.Key, _, result.Err = d.check(ctx, p, func(Key) [][]byte { return [][]byte{p.signature()} })
		}
		if report.Proofs = append(report.Proofs, result); err == nil {
			err = result.Err
		}
	}
	return report, err
}

func countProofs(v *jsontree.Value) (count int) {
	if v.Key == "proof" {
		return len(v.List())
	}
	for _, item := range v.Items {
		count += countProofs(item)
	}
	return count
}

// check returns the first key and signature that fit each other and the proof.
func (d *document) check(ctx context.Context, p *proof, signatures func(Key) [][]byte) (Key, []byte, error) {
	keys, err := p.keys(d.opts.Keys)
	if err != nil {
		return Key{}, nil, p.explain(err)
	}
	if len(keys) == 0 {
		return Key{}, nil, fmt.Errorf("%w: the key is not of a kind that %s uses", ErrBadSignature, p.suite.name)
	}
	for _, key := range keys {
		in, err := d.input(ctx, p, key.digest())
		if err != nil {
			return Key{}, nil, err
		}
		for _, signature := range signatures(key) {
			if key.verifies(in.Bytes(), signature) {
				return key, signature, nil
			}
		}
	}
	return Key{}, nil, fmt.Errorf("%w: the document or the proof has changed, or another key signed; vc input --explain shows what is signed", ErrBadSignature)
}
