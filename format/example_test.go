package format_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/rdfhash/rdfhash/canon"
	"github.com/rdfhash/rdfhash/format"
)

func Example() {
	ctx := context.Background()
	dataset, info, err := format.Read(ctx, strings.NewReader(`{"@id": "urn:s", "urn:p": "x"}`), format.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(info.Format)
	canonical, err := canon.Canonicalize(ctx, dataset, canon.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if err := format.Write(ctx, os.Stdout, canonical, format.WriteOptions{Format: format.NTriples}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// jsonld
	// <urn:s> <urn:p> "x" .
}
