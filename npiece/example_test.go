package npiece_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/rdfhash/rdfhash/npiece"
	"github.com/rdfhash/rdfhash/rdf"
)

func ExampleWrite() {
	var file bytes.Buffer
	empty := new(rdf.Canonical) // canon.Canonicalize makes others
	if err := npiece.Write(context.Background(), &file, empty); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% X\n", file.Bytes())
	// Output: 34 00 00 00 00
}
