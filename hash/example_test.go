package hash_test

import (
	"context"
	"fmt"
	"log"

	"github.com/rdfhash/rdfhash/hash"
	"github.com/rdfhash/rdfhash/rdf"
)

func ExampleSum() {
	empty := new(rdf.Canonical)
	id, err := hash.Sum(context.Background(), empty, hash.Options{Form: hash.NQuads, Digest: hash.SHA256})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(id)
	// Output: nquads+sha256:e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855
}

func ExampleParseID() {
	id, err := hash.ParseID("nquads+sha256:e3b0c44298fc1c149afbf4c8996fb92427ae41e4649b934ca495991b7852b855")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(id.Algorithm(), id.Form(), id.CID())
	// Output: rdfc-1.0 nquads bafkreihdwdcefgh4dqkjv67uzcmw7ojee6xedzdetojuzjevtenxquvyku
}
