package rdfhash_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/rdfhash/rdfhash"
	"github.com/rdfhash/rdfhash/hash"
	"github.com/rdfhash/rdfhash/rdf"
)

func ExampleSum() {
	// This is what other RDFC-1.0 tools hash.
	opts := rdfhash.Options{Hash: hash.Options{Form: hash.NQuads, Digest: hash.SHA256}}
	id, err := rdfhash.Sum(context.Background(), strings.NewReader(`[] <urn:name> "Editors" .`), opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(id)
	// Output: nquads+sha256:cb6127def2cb5c137e3d4eee5008bb53cad953aaac3fab10c935114e3123507b
}

func ExampleSum_errors() {
	_, err := rdfhash.Sum(context.Background(), strings.NewReader("<urn:s> <urn:p> <relative> ."), rdfhash.Options{})
	if fault, ok := errors.AsType[*rdf.InputError](err); ok {
		fmt.Println(errors.Is(err, rdf.ErrInvalid), fault.Line, fault.Column)
	}
	// Output: true 1 17
}

func ExampleSumFile() {
	for _, path := range []string{"examples/team.ttl", "examples/team.jsonld"} {
		id, err := rdfhash.SumFile(context.Background(), path, rdfhash.Options{})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(id)
	}
	// Output:
	// npiece+blake3:54268d4ca0ec1f50fe20336821138343c6bcdcf17ef7a32988309d7623520241
	// npiece+blake3:54268d4ca0ec1f50fe20336821138343c6bcdcf17ef7a32988309d7623520241
}

func ExampleSumDataset() {
	var quads rdf.Builder
	if err := quads.Add(rdf.Quad{Subject: rdf.Blank("team"), Predicate: rdf.IRI("urn:name"), Object: rdf.Literal("Editors", "")}); err != nil {
		log.Fatal(err)
	}
	opts := rdfhash.Options{Hash: hash.Options{Form: hash.NQuads, Digest: hash.SHA256}}
	id, err := rdfhash.SumDataset(context.Background(), quads.Dataset(), opts)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(id.Hex())
	// Output: cb6127def2cb5c137e3d4eee5008bb53cad953aaac3fab10c935114e3123507b
}

func ExampleWriteNQuads() {
	opts := rdfhash.Options{}
	opts.Read.Limits.MaxMemory = 512 << 20 // sort on disk past this
	if err := rdfhash.WriteNQuads(context.Background(), os.Stdout, strings.NewReader(`[] <urn:name> "b", "a" .`), opts); err != nil {
		log.Fatal(err)
	}
	// Output:
	// _:c14n0 <urn:name> "a" .
	// _:c14n0 <urn:name> "b" .
}
