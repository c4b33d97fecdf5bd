// Package nquads reads N-Quads and N-Triples, and writes their canonical forms.
//
// Both take the RDF 1.2 additions that have a canonical form: base directions,
// and triple terms as objects with no blank node inside.
package nquads

import (
	"context"
	"io"

	"github.com/rdfhash/rdfhash/internal/build"
	"github.com/rdfhash/rdfhash/internal/input"
	"github.com/rdfhash/rdfhash/internal/parallel"
	"github.com/rdfhash/rdfhash/internal/table"
	"github.com/rdfhash/rdfhash/rdf"
)

const (
	// Interning is serial, and keeps up with no more parsers than this.
	maxParsers = 8
	// memoryPerParser keeps the parsers' buffers a small part of a memory limit.
	memoryPerParser = 24 << 20
)

// Read parses N-Quads, on all cores.
func Read(ctx context.Context, r io.Reader, opts rdf.ReadOptions) (*rdf.Dataset, error) {
	return read(ctx, r, opts, true, chunkSize)
}

// ReadTriples parses N-Triples: N-Quads with no graph names.
func ReadTriples(ctx context.Context, r io.Reader, opts rdf.ReadOptions) (*rdf.Dataset, error) {
	return read(ctx, r, opts, false, chunkSize)
}

func read(ctx context.Context, r io.Reader, opts rdf.ReadOptions, graphs bool, size int) (*rdf.Dataset, error) {
	b, r := build.New(ctx, r, opts)
	text, _, err := input.Text(r)
	if err != nil {
		return nil, err
	}
	lines, workers := newChunker(text, size, &b.Limits), 1
	if !lines.isSmall() {
		workers = parallel.Workers(maxParsers)
	}
	if b.MaxMemory > 0 {
		workers = int(min(int64(workers), 1+b.MaxMemory/memoryPerParser))
	}
	hasher, linesBefore := b.Table().Hasher(), int64(0)
	err = parallel.Pipeline(workers, func() parallel.Stages {
		p := &parser{graphs: graphs, keepLangCase: opts.KeepLangCase, limits: &b.Limits, hasher: hasher}
		var readErr, parseErr error
		return parallel.Stages{
			Take: func() bool {
				p.text, readErr = lines.next(p.text)
				return len(p.text) > 0 || readErr != nil
			},
			Work: func() { parseErr = p.parse() },
			Finish: func() error {
				if parseErr != nil {
					return build.AtLine(linesBefore+p.lines+1, p.column(), parseErr)
				}
				linesBefore += p.lines
				if readErr != nil {
					return build.AtLine(linesBefore+1, 1, readErr)
				}
				p.addTo(b.Table())
				return build.AtLine(max(linesBefore, 1), 1, b.Grown())
			},
		}
	})
	if err != nil {
		return nil, err
	}
	return b.Dataset(), nil
}

// addTo interns the terms of the parsed chunk and adds its quads.
func (p *parser) addTo(data *table.Dataset) {
	p.ids = data.InternAll(p.ids, p.hashes, func(number int) []byte { return p.spelling(p.terms[number]) })
	data.AddMapped(p.quads, p.ids)
}
