package main

import (
	"context"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/rdfhash/rdfhash/rdf"
)

const (
	// programSize is its code, which the garbage collector does not count.
	programSize = 6 << 20
	// smallHeap is too little to be worth tuning, or refusing.
	smallHeap = 24 << 20
	// usualHeap is a guess for input of unknown size.
	usualHeap = 256 << 20
)

// limitMemory holds the whole process to --memory. The library's estimate covers
// the dataset, but not all that a parser or a deep search may hold beside it.
func (a *app) limitMemory(ctx context.Context) (_ context.Context, stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	limit := int64(a.flags.memory)
	if limit == 0 {
		return ctx, cancel
	}
	debug.SetMemoryLimit(max(limit-programSize, limit/2))
	go func() {
		for ; ctx.Err() == nil; time.Sleep(10 * time.Millisecond) {
			if liveMemory() > max(limit, smallHeap) {
				a.fail(&rdf.LimitError{Limit: rdf.LimitMemory, Max: limit})
				cancel()
			}
		}
	}()
	return ctx, cancel
}

func liveMemory() int64 {
	samples := []metrics.Sample{{Name: "/gc/heap/live:bytes"}, {Name: "/memory/classes/heap/stacks:bytes"}}
	metrics.Read(samples)
	return int64(samples[0].Value.Uint64() + samples[1].Value.Uint64())
}

// prepareHeap is called before anything large is allocated.
func (a *app) prepareHeap(input inputSize) {
	expected := 8 * input.bytes
	if input.isCompressed {
		expected *= 10
	}
	if (expected > smallHeap || input.isUnknown) && a.flags.memory == 0 {
		adviseHugePages(max(expected, usualHeap))
	}
}
