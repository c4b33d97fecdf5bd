// Package turtle reads Turtle and TriG, as a stream. Numbers keep the spelling
// that they were typed in.
//
// Of RDF 1.2 it takes base directions, and triple terms as objects. It refuses
// the reification shorthands, whose meaning differs between tools.
package turtle

import (
	"context"
	"io"

	"github.com/rdfhash/rdfhash/internal/build"
	"github.com/rdfhash/rdfhash/internal/input"
	"github.com/rdfhash/rdfhash/internal/table"
	"github.com/rdfhash/rdfhash/rdf"
)

// Read parses Turtle.
func Read(ctx context.Context, r io.Reader, opts rdf.ReadOptions) (*rdf.Dataset, error) {
	return read(ctx, r, opts, false)
}

// ReadTriG parses TriG: Turtle with named graphs.
func ReadTriG(ctx context.Context, r io.Reader, opts rdf.ReadOptions) (*rdf.Dataset, error) {
	return read(ctx, r, opts, true)
}

func read(ctx context.Context, r io.Reader, opts rdf.ReadOptions, graphs bool) (*rdf.Dataset, error) {
	if err := build.CheckBase(opts.Base); err != nil {
		return nil, err
	}
	b, r := build.New(ctx, r, opts)
	text, _, err := input.Text(r)
	if err != nil {
		return nil, err
	}
	p := &parser{scanner: scanner{Window: input.NewWindow(text, &b.Limits)}, b: b, graphs: graphs, base: opts.Base}
	p.prefixes, p.verbs = map[string]prefix{}, map[string]table.ID{}
	if err := p.parse(); err != nil {
		return nil, p.At(-p.tokenLength, err)
	}
	return b.Dataset(), nil
}
