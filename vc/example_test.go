package vc_test

import (
	"bytes"
	"context"
	"crypto/ed25519"
	"errors"
	"fmt"
	"log"

	"github.com/rdfhash/rdfhash/vc"
)

func Example() {
	ctx := context.Background()
	public, private, _ := ed25519.GenerateKey(nil)
	key, err := vc.NewKey(public)
	if err != nil {
		log.Fatal(err)
	}
	opts := vc.Options{Keys: []vc.Key{key}} // the RDFC suites need Contexts too
	document := []byte(`{"grade": "B"}`)
	proof := []byte(`{"type": "DataIntegrityProof", "cryptosuite": "eddsa-jcs-2022",
		"verificationMethod": "https://example.org/school#key-1", "proofPurpose": "assertionMethod"}`)

	input, err := vc.NewInput(ctx, document, proof, opts)
	if err != nil {
		log.Fatal(err)
	}
	signed, err := vc.Attach(ctx, document, proof, ed25519.Sign(private, input.Bytes()), opts)
	if err != nil {
		log.Fatal(err)
	}

	_, err = vc.Verify(ctx, signed, opts)
	fmt.Println(err)
	_, err = vc.Verify(ctx, bytes.Replace(signed, []byte(`"B"`), []byte(`"A"`), 1), opts)
	fmt.Println(errors.Is(err, vc.ErrBadSignature))
	// Output:
	// <nil>
	// true
}
