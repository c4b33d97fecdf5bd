package main

import (
	"context"
	"fmt"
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
	usualHeap     = 256 << 20
	noCap         = 1 << 62
	watchInterval = 10 * time.Millisecond
)

// limitMemory holds the whole process to --memory, or else to the system's cap. The
// library's estimate covers the dataset, but not all that a deep search holds.
func (a *app) limitMemory() (stop func()) {
	ctx, stop := context.WithCancel(context.Background())
	limit := int64(a.flags.memory)
	var refusal error = &rdf.LimitError{Limit: rdf.LimitMemory, Max: limit}
	if limit > 0 {
		debug.SetMemoryLimit(max(limit-programSize, limit/2))
	}
	go func() {
		if time.Sleep(watchInterval); limit == 0 { // a short run need not ask
			limit = usableMemory()
			refusal = fmt.Errorf("%w: the system's cap on memory leaves room for only %d MiB; raise it, or use --memory with --form nquads", rdf.ErrLimit, limit>>20)
			debug.SetMemoryLimit(min(limit, debug.SetMemoryLimit(-1)))
		}
		for ; ctx.Err() == nil; time.Sleep(watchInterval) {
			if liveMemory() > max(limit, smallHeap) {
				a.outOfMemory <- refusal
				return
			}
		}
	}()
	return stop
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
