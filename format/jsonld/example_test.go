package jsonld_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"testing/fstest"

	"github.com/piprate/json-gold/ld"

	"github.com/rdfhash/rdfhash/format/jsonld"
	"github.com/rdfhash/rdfhash/rdf"
)

func ExampleRead() {
	contexts := jsonld.NewContexts(fstest.MapFS{ // or an embed.FS, or os.DirFS
		"index.json":   {Data: []byte(`{"https://example.org/terms": "terms.jsonld"}`)},
		"terms.jsonld": {Data: []byte(`{"@context": {"title": "urn:title"}}`)},
	})
	document := `{"@context": "https://example.org/terms", "@id": "urn:book", "title": "Graphs"}`
	dataset, err := jsonld.Read(context.Background(), strings.NewReader(document), rdf.ReadOptions{}, jsonld.Options{Contexts: contexts})
	if err != nil {
		log.Fatal(err)
	}
	for quad := range dataset.Quads() {
		fmt.Println(quad)
	}
	// Output: <urn:book> <urn:title> "Graphs" .
}

func ExampleFromJSONGold() {
	theirs, err := ld.ParseNQuads("_:b <urn:p> \"chat\"@fr-CA <urn:g> .\n_:b <urn:p> \"1\"^^<urn:t> .\n")
	if err != nil {
		log.Fatal(err)
	}
	dataset, err := jsonld.FromJSONGold(theirs) // ready for rdfhash.SumDataset
	if err != nil {
		log.Fatal(err)
	}
	for quad := range dataset.Quads() {
		fmt.Println(quad)
	}
	// Unordered output:
	// _:b <urn:p> "chat"@fr-ca <urn:g> .
	// _:b <urn:p> "1"^^<urn:t> .
}
