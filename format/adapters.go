package format

import (
	"context"
	"io"

	"github.com/rdfhash/rdfhash/format/results"
	"github.com/rdfhash/rdfhash/rdf"
)

// These fit each codec's own functions to the table.

func reading(read func(context.Context, io.Reader, rdf.ReadOptions) (*rdf.Dataset, error)) readFunc {
	return func(ctx context.Context, r io.Reader, opts ReadOptions) (*rdf.Dataset, error) {
		return read(ctx, r, opts.common())
	}
}

func readingResults(read func(context.Context, io.Reader, rdf.ReadOptions) (*results.Set, error)) readFunc {
	return func(ctx context.Context, r io.Reader, opts ReadOptions) (*rdf.Dataset, error) {
		set, err := read(ctx, r, opts.common())
		if err != nil {
			return nil, err
		}
		return set.Dataset()
	}
}

func writing(write func(context.Context, io.Writer, *rdf.Canonical) error) writeFunc {
	return func(ctx context.Context, w io.Writer, dataset *rdf.Canonical, _ string) error {
		return write(ctx, w, dataset)
	}
}

func writingDialect[Dialect ~string](write func(context.Context, io.Writer, *rdf.Canonical, Dialect) error) writeFunc {
	return func(ctx context.Context, w io.Writer, dataset *rdf.Canonical, dialect string) error {
		return write(ctx, w, dataset, Dialect(dialect))
	}
}

func writingResults(write func(context.Context, io.Writer, *results.Set) error) writeFunc {
	return func(ctx context.Context, w io.Writer, dataset *rdf.Canonical, _ string) error {
		set, err := results.FromDataset(dataset)
		if err != nil {
			return err
		}
		return write(ctx, w, set)
	}
}
