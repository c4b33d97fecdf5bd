package rdg_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/rdfhash/rdfhash/rdf"
	"github.com/rdfhash/rdfhash/rdg"
)

func ExampleWrite() {
	var file bytes.Buffer
	empty := new(rdf.Canonical) // canon.Canonicalize makes others
	if err := rdg.Write(context.Background(), &file, empty); err != nil {
		log.Fatal(err)
	}
	fmt.Printf("% X\n", file.Bytes())
	// Output: 00 00 01 00 FF DF
}
