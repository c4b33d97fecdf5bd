package canon_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/rdfhash/rdfhash/canon"
	"github.com/rdfhash/rdfhash/format/nquads"
	"github.com/rdfhash/rdfhash/rdf"
)

func ExampleCanonicalize() {
	ctx := context.Background()
	dataset, err := nquads.Read(ctx, strings.NewReader("_:x <urn:p> <urn:o> ."), rdf.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	canonical, err := canon.Canonicalize(ctx, dataset, canon.Options{Algorithm: canon.URDNA2015})
	if err != nil {
		log.Fatal(err)
	}
	for quad := range canonical.Quads() {
		fmt.Println(quad)
	}
	for input, label := range canonical.Labels() {
		fmt.Println(input, "became", label)
	}
	// Output:
	// _:c14n0 <urn:p> <urn:o> .
	// x became c14n0
}
