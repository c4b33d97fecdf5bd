package canon

import (
	"context"
	"math/bits"
	"sync/atomic"

	"github.com/rdfhash/rdfhash/rdf"
)

// The default limit. The base lets a list of a thousand equal values through;
// the rest lets large ordinary datasets through.
const (
	baseWork    = 16_000_000
	workPerQuad = 48 // for each quad that holds a blank node
)

// Prices, in steps. A step is about the time it takes to hash one block.
const (
	bytesPerStep    = 64
	mentionsPerStep = 8 // quads or nodes that are only looked at
	planCost        = 8
	trialCost       = 2
	formCost        = 4 // for each quad
	newStackCost    = 32
	// stepsPerReport is how much a search does between looks at the budget.
	stepsPerReport = 1 << 12
)

// budget is the work that all the searches of one dataset may do together.
// Their total does not depend on timing, so neither does a refusal.
type budget struct {
	ctx     context.Context
	limit   int64
	spent   atomic.Int64
	failure atomic.Pointer[error]
}

func (l *labeller) newBudget(ctx context.Context, limit int64) *budget {
	if limit <= 0 {
		limit = baseWork + workPerQuad*int64(l.quadsWithBlanks)
	}
	return &budget{ctx: ctx, limit: limit}
}

// fail stops every search.
func (b *budget) fail(err error) { b.failure.CompareAndSwap(nil, &err) }

func (b *budget) err() error {
	if failure := b.failure.Load(); failure != nil {
		return *failure
	}
	if b.spent.Load() > b.limit {
		return &rdf.LimitError{Limit: rdf.LimitWork, Max: b.limit}
	}
	return b.ctx.Err()
}

// meter counts one search's work.
type meter struct {
	work       *budget
	weight     int64 // what a step costs
	unreported int64
	halted     bool // the search must unwind, and its results mean nothing
}

func (m *meter) spend(steps int) {
	if m.unreported += m.weight * int64(steps); m.unreported >= stepsPerReport {
		m.settle()
	}
}

func (m *meter) spendBytes(count int) { m.spend(1 + count/bytesPerStep) }

func (m *meter) spendSorting(count int) { m.spend(count * bits.Len(uint(count)) / 4) }

// settle reports the work done, and halts the search if it may do no more.
func (m *meter) settle() {
	m.work.spent.Add(m.unreported)
	m.unreported = 0
	if m.work.err() != nil {
		m.halted = true
	}
}
