package diff_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/rdfhash/rdfhash/canon"
	"github.com/rdfhash/rdfhash/diff"
	"github.com/rdfhash/rdfhash/format/nquads"
	"github.com/rdfhash/rdfhash/rdf"
)

func ExampleCompare() {
	ctx := context.Background()
	load := func(text string) *rdf.Canonical {
		dataset, err := nquads.Read(ctx, strings.NewReader(text), rdf.ReadOptions{})
		if err != nil {
			log.Fatal(err)
		}
		canonical, err := canon.Canonicalize(ctx, dataset, canon.Options{})
		if err != nil {
			log.Fatal(err)
		}
		return canonical
	}
	changes, err := diff.Compare(ctx,
		load("<urn:s> <urn:p> _:a .\n_:a <urn:q> \"old\" ."),
		load("<urn:s> <urn:p> _:b .\n_:b <urn:q> \"new\" ."))
	if err != nil {
		log.Fatal(err)
	}
	for change := range changes.All() {
		fmt.Println(change)
	}
	// Output:
	// - _:a <urn:q> "old" .
	// + _:a <urn:q> "new" .
}
