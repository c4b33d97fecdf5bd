package thrift_test

import (
	"bytes"
	"context"
	"fmt"
	"log"

	"github.com/rdfhash/rdfhash/format/results"
	"github.com/rdfhash/rdfhash/format/thrift"
	"github.com/rdfhash/rdfhash/rdf"
)

func ExampleWriteResults() {
	ctx := context.Background()
	set := &results.Set{Variables: []string{"book", "title"}, Rows: [][]rdf.Term{{rdf.IRI("urn:book"), rdf.LangString("Graphs", "en")}}}
	var file bytes.Buffer
	if err := thrift.WriteResults(ctx, &file, set); err != nil {
		log.Fatal(err)
	}
	set, err := thrift.ReadResults(ctx, &file, rdf.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(set.Variables, set.Rows)
	// Output: [book title] [[<urn:book> "Graphs"@en]]
}
