package iri_test

import (
	"fmt"

	"github.com/rdfhash/rdfhash/iri"
)

func Example() {
	ref := iri.Relative("http://e.org/lib/a/b", "http://e.org/lib/x/é")
	fmt.Println(ref, iri.Resolve("http://e.org/lib/a/b", ref))
	// Output: ../x/é http://e.org/lib/x/é
}
