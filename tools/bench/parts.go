//go:build unix

package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"

	"github.com/rdfhash/rdfhash"
	"github.com/rdfhash/rdfhash/format/jsonld"
	"github.com/rdfhash/rdfhash/format/turtle"
	"github.com/rdfhash/rdfhash/hash"
	"github.com/rdfhash/rdfhash/rdf"
)

const (
	rounds     = 7
	npmPeer    = "tools/node_modules/jsonld"
	npmRemedy  = "run npm install in tools/"
	dataRemedy = "see docs/conformance.md"
)

func (b *bench) nquads(file string, flags ...string) []string {
	return append([]string{b.rdfhash, "--form", "nquads", "--digest", "sha256", "--id", "hex", file}, flags...)
}

// inputs returns generated files, and then a real one.
func (b *bench) inputs(shapes ...shape) (names, files []string) {
	for _, s := range shapes {
		names, files = append(names, s.name), append(files, b.generate(s, b.quads))
	}
	if lsp := "../shared/corpus/lsp.nq.gz"; has(lsp, dataRemedy) {
		names, files = append(names, "lsp"), append(files, filepath.Join(b.dir, "lsp.nq"))
		runOnce(shell(`gzip -dc `+lsp+` > "$1"`, files[len(shapes)]))
	}
	return names, files
}

func (b *bench) peers() {
	if !has(npmPeer, npmRemedy) {
		return
	}
	names, files := b.inputs(ground(), halfBlank())
	var ratios [][]string
	heading("input", "default", "nquads+sha256", "rdg", "sort", "json-gold", "rdf-canonize")
	for i, file := range files {
		m := measure(rounds, []string{b.rdfhash, file}, b.nquads(file), []string{b.rdfhash, "--form", "rdg", file}, shell(`LC_ALL=C sort -u "$1" | sha256sum`, file))
		m = append(m, measure(3, []string{b.self, "-json-gold", file}, shell(`node --max-old-space-size=8000 tools/peer.js hash-nquads < "$1"`, file))...)
		ours, nquads, rdg, sort, gold, canonize := m[0], m[1], m[2], m[3], m[4], m[5]
		if requireAgreement(nquads, gold, canonize); i == 0 {
			requireAgreement(nquads, sort) // sorting is enough only without blank nodes
		}
		row(fmt.Sprintf("%s, %.0f MB", names[i], megabytes(file)), ours.String(), nquads.String(), rdg.String(), sort.String(), gold.String(), canonize.String())
		slower := max(ours.seconds, nquads.seconds)
		ratios = append(ratios, []string{names[i], times(gold.seconds, slower), times(canonize.seconds, slower), times(sort.seconds, slower),
			times(max(ours.megabytes, nquads.megabytes), megabytes(file)), times(rdg.seconds, ours.seconds)})
	}
	fmt.Println()
	heading("input", "json-gold ÷ ours", "rdf-canonize ÷ ours", "sort ÷ ours", "memory ÷ file", "rdg ÷ default")
	for _, cells := range ratios {
		row(cells...)
	}
}

func (b *bench) scaling() {
	heading("shape", "default", "growth", "nquads+sha256", "growth", "memory ÷ file")
	for _, s := range shapes() {
		small, large := b.generate(s, b.quads/10), b.generate(s, b.quads)
		m := measure(rounds, []string{b.rdfhash, small}, []string{b.rdfhash, large}, b.nquads(small), b.nquads(large))
		row(s.name, m[1].String(), times(m[1].seconds, m[0].seconds), m[3].String(), times(m[3].seconds, m[2].seconds),
			times(max(m[1].megabytes, m[3].megabytes), megabytes(large)))
		must(0, os.Remove(large))
	}
}

func (b *bench) turtle() {
	if !has("serdi", "install Debian's serdi") {
		return
	}
	names, files := b.inputs(halfBlank())
	for i, lines := range files {
		files[i] += ".ttl"
		runOnce(shell(`(echo '@prefix r: <`+site+`resource/> . @prefix v: <`+site+`vocabulary/> .'; LC_ALL=C sort "$1") | serdi -i turtle -o turtle - > "$1.ttl"`, lines))
		requireAgreement(runOnce(b.nquads(lines)), runOnce(b.nquads(files[i])))
	}
	heading("Turtle", "rdfhash, reading", "to canonical N-Triples", "serdi, to N-Triples", "serdi ÷ reading", "serdi ÷ canonical")
	for i, file := range files {
		m := measure(2*rounds+1, []string{b.self, "-read", file}, shell(b.rdfhash+` convert --to ntriples "$1" > /dev/null`, file), shell(`serdi -b "$1" > /dev/null`, file))
		row(fmt.Sprintf("%s, %.0f MB", names[i], megabytes(file)), m[0].String(), m[1].String(), m[2].String(), times(m[2].seconds, m[0].seconds), times(m[2].seconds, m[1].seconds))
	}
}

// readOnly does the part of our work that serdi does too.
func readOnly(path string) {
	must(turtle.Read(context.Background(), must(os.Open(path)), rdf.ReadOptions{}))
}

func (b *bench) small() {
	empty := filepath.Join(b.dir, "empty")
	must(0, os.WriteFile(empty+".go", []byte("package main; func main() {}"), 0o600))
	must(exec.Command("go", "build", "-o", empty, empty+".go").Output())
	m := measure(201, []string{b.rdfhash, "examples/team.ttl"}, []string{empty})
	fmt.Printf("One small file, start-up included: %.1f ms; an empty Go program: %.1f ms\n", 1000*m[0].seconds, 1000*m[1].seconds)
	const credential, contexts = "../shared/suites/vc/eddsa/unsigned.json", "../shared/contexts"
	if !has(credential, dataRemedy) || !has(npmPeer, npmRemedy) {
		return
	}
	text, opts := string(must(os.ReadFile(credential))), rdfhash.Options{Hash: hash.Options{Form: hash.NQuads, Digest: hash.SHA256}}
	opts.Read.FileName, opts.Read.JSONLD.Contexts = credential, jsonld.NewContexts(os.DirFS(contexts))
	var id hash.ID
	var ours, theirs float64
	for range 5 { // the best of five seconds, as the peer does it
		count, start := 0.0, time.Now()
		for ; time.Since(start) < time.Second; count++ {
			id = must(rdfhash.Sum(context.Background(), strings.NewReader(text), opts))
		}
		ours = max(ours, count/time.Since(start).Seconds())
	}
	peer := exec.Command("node", "tools/peer.js", "time-jsonld", contexts)
	peer.Stdin = strings.NewReader(text)
	var digest string
	if must(fmt.Sscan(string(must(peer.Output())), &digest, &theirs)); digest != id.Hex() {
		log.Panicf("the digests differ: %s and %s", digest, id.Hex())
	}
	fmt.Printf("Credentials a second, contexts warm: %.0f; npm jsonld: %.0f; ratio: %s\n", ours, theirs, times(ours, theirs))
}

func (b *bench) memory() {
	heading("file", "--memory", "in memory", "on disk", "time", "peak ÷ budget")
	for _, quads := range []int{b.quads, 4 * b.quads} {
		file := b.generate(ground(), quads)
		budget := megabytes(file) / 5
		m := measure(3, b.nquads(file), b.nquads(file, "--memory", fmt.Sprintf("%fMB", budget)))
		requireAgreement(m...)
		row(fmt.Sprintf("%.0f MB", megabytes(file)), fmt.Sprintf("%.0f MB", budget), m[0].String(), m[1].String(), times(m[1].seconds, m[0].seconds), times(m[1].megabytes, budget))
	}
}
