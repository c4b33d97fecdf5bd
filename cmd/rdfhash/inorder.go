package main

import (
	"context"
	"sync"
	"sync/atomic"

	"github.com/rdfhash/rdfhash/internal/parallel"
)

// printer reports the outcome of one task.
type printer func() error

// inOrder runs tasks on all cores, and their printers in order. Under --memory
// one runs at a time, since each may take all of it.
func (a *app) inOrder(ctx context.Context, count int, out *output, task func(ctx context.Context, i int) printer) error {
	var workers sync.WaitGroup
	defer workers.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()

	printers := make([]chan printer, count)
	for i := range printers {
		printers[i] = make(chan printer, 1)
	}
	width := parallel.Workers(count)
	if a.flags.memory > 0 {
		width = 1
	}
	var next atomic.Int64
	for range width {
		workers.Go(func() {
			for i := int(next.Add(1) - 1); i < count && ctx.Err() == nil; i = int(next.Add(1) - 1) {
				printers[i] <- task(ctx, i)
			}
		})
	}
	for _, ready := range printers {
		select {
		case <-ctx.Done():
			return ctx.Err()
		case report := <-ready:
			if err := report(); err != nil {
				return err
			}
		}
		// Each result is shown at once, and in its place among the errors.
		if err := out.Flush(); err != nil {
			return err
		}
	}
	return nil
}
