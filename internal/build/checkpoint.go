package build

import (
	"sync"

	"github.com/rdfhash/rdfhash/internal/table"
)

// batchFootprint keeps a batch and its hash table in a core's own cache.
const batchFootprint = 1 << 20

// Checkpoint lets quads move to the collector or to disk, which voids all IDs and
// spellings. A reader calls it often. Unless it is nil, held must pass to keep
// every ID that the reader will use again. Afterwards a term may have several IDs.
func (b *Builder) Checkpoint(held func(keep func(*table.ID))) error {
	grown := b.data.Footprint() - b.retained
	// A batch outweighs what must be carried over, so the time stays linear.
	if b.spiller == nil && grown < batchFootprint+b.retained+table.QuadBytes*b.heldIDs || b.spiller != nil && !b.spiller.IsFull(grown) {
		return nil
	}
	var ids []*table.ID
	var kept table.Terms
	place := make([]table.ID, len(b.kinds)) // by ID, in kept
	if held != nil {
		held(func(id *table.ID) {
			if ids = append(ids, id); place[*id] == 0 {
				place[*id] = kept.Append(b.Spelling(*id))
			}
		})
	}
	if b.spiller == nil {
		b.earlier.take(b.data)
	} else if err := b.spiller.Spill(b.data); err != nil {
		return &ioError{err}
	}
	b.kinds = b.kinds[:1]
	renewed := make([]table.ID, kept.Len()+1)
	for at, spelling := range kept.Between(1, table.ID(len(renewed))) {
		renewed[at] = b.store(spelling)
	}
	for _, id := range ids {
		*id = renewed[place[*id]]
	}
	b.retained, b.heldIDs = b.data.Footprint(), int64(len(ids))
	return nil
}

// collector joins batches into the whole dataset on another goroutine. Looking a
// term up in a large table is mostly waiting for memory, which a reader that goes
// term by term cannot overlap.
type collector struct {
	whole, batch table.Dataset
	ids          []table.ID
	running      sync.WaitGroup

	// These lag one batch behind, so that timing never decides a refusal.
	size, footprint int64
	count           int
}

func (c *collector) hasBatches() bool { return c.count > 0 }

// take swaps a full batch for an empty one.
func (c *collector) take(batch *table.Dataset) {
	c.running.Wait()
	c.size, c.footprint, c.count = c.whole.Size(), c.whole.Footprint(), max(c.whole.Len(), c.whole.Terms().Len())
	c.count += max(batch.Len(), batch.Terms().Len())
	c.batch, *batch = *batch, c.batch
	batch.Recycle()
	c.running.Go(func() { c.ids = c.whole.Join(&c.batch, c.ids) })
}

// finish returns the whole dataset, with the last batch in it.
func (c *collector) finish(batch *table.Dataset) *table.Dataset {
	c.take(batch)
	c.running.Wait()
	whole := c.whole
	return &whole
}
