//go:build unix

// Bench measures rdfhash beside its peers, and prints the tables of
// docs/performance.md. Run it from the module's root, with nothing else running:
//
//	go run ./tools/bench [-quads N] [peers|scaling|turtle|small|memory]...
package main

import (
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
)

type bench struct {
	dir, rdfhash, self string
	quads              int
}

func main() {
	log.SetFlags(0)
	quads := flag.Int("quads", 1_000_000, "the size of the generated inputs")
	jsonGold := flag.String("json-gold", "", "only print json-gold's SHA-256 for this file")
	read := flag.String("read", "", "only read this Turtle file")
	flag.Parse()
	if *read != "" {
		readOnly(*read)
		return
	}
	if *jsonGold != "" {
		fmt.Println(must(hashWithJSONGold(*jsonGold)))
		return
	}
	b := &bench{dir: must(os.MkdirTemp("", "rdfhash-bench")), self: must(os.Executable()), quads: *quads}
	defer os.RemoveAll(b.dir) //nolint:errcheck // a temporary directory
	b.rdfhash = filepath.Join(b.dir, "rdfhash")
	must(exec.Command("go", "build", "-o", b.rdfhash, "./cmd/rdfhash").Output())

	parts := map[string]func(){"peers": b.peers, "scaling": b.scaling, "turtle": b.turtle, "small": b.small, "memory": b.memory}
	names := flag.Args()
	if len(names) == 0 {
		names = []string{"peers", "scaling", "turtle", "small", "memory"}
	}
	for _, name := range names {
		if parts[name] == nil {
			log.Panicf("there is no part named %q", name)
		}
		fmt.Printf("\n## %s\n\n", name)
		parts[name]()
	}
}

// must panics, so that the temporary directory is still removed.
func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}
