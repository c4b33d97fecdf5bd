package diff

import (
	"bytes"
	"context"
	"slices"

	"github.com/rdfhash/rdfhash/internal/table"
	"github.com/rdfhash/rdfhash/internal/term"
)

// none marks a node that has no partner.
const none = -1

// The effort that pairing may take, in quads looked at. Past it, the nodes that
// are left count as removed and added.
const (
	baseEffort    = 30_000_000
	effortPerQuad = 100
)

// joint holds both datasets in one numbering: the ground terms in order, then
// the first dataset's nodes, then the second's.
type joint struct {
	ground     table.Terms
	firstBlank table.ID
	quads      []table.Quad // the first dataset's, then the second's
	firstQuads int
	firstNodes int

	partner  []int   // by node
	mentions [][]int // by node, its quads
	open     []int   // the nodes that had no partner when the round began
	effort   int64
}

func join(a, b *table.Sorted) *joint {
	j, sides := new(joint), [2]*table.Sorted{a, b}
	var newID [2][]table.ID
	var ends [2]table.ID
	for side, data := range sides {
		newID[side] = make([]table.ID, 1, data.Terms().Len()+1)
		ends[side], _ = data.Range(term.Blank)
	}
	next := func(side int) []byte {
		if id := table.ID(len(newID[side])); id < ends[side] {
			return sides[side].Terms().At(id)
		}
		return []byte("~") // after every term
	}
	for len(newID[0]) < int(ends[0]) || len(newID[1]) < int(ends[1]) {
		least := slices.MinFunc([][]byte{next(0), next(1)}, bytes.Compare)
		id := j.ground.Append(least)
		for side := range sides {
			if bytes.Equal(next(side), least) {
				newID[side] = append(newID[side], id)
			}
		}
	}
	j.firstBlank = table.ID(j.ground.Len() + 1)
	for side, data := range sides {
		j.firstQuads, j.firstNodes = len(j.quads), len(j.partner)
		for len(newID[side]) <= data.Terms().Len() {
			newID[side], j.partner = append(newID[side], j.idOf(len(j.partner))), append(j.partner, none)
		}
		for _, q := range data.Quads() {
			j.quads = append(j.quads, table.Quad{newID[side][q[table.S]], newID[side][q[table.P]], newID[side][q[table.O]], newID[side][q[table.G]]})
		}
	}
	return j
}

func (j *joint) idOf(n int) table.ID { return j.firstBlank + table.ID(n) }

// side is 0 for a node of the first dataset, and 1 for one of the second.
func (j *joint) side(n int) int {
	if n < j.firstNodes {
		return 0
	}
	return 1
}

// unpaired returns the node that id is, if it is one and has no partner.
func (j *joint) unpaired(id table.ID) (n int, ok bool) {
	if id < j.firstBlank {
		return none, false
	}
	n = int(id - j.firstBlank)
	return n, j.partner[n] == none
}

// resolve gives two paired nodes one ID.
func (j *joint) resolve(id table.ID) table.ID {
	if n, isUnpaired := j.unpaired(id); n >= j.firstNodes && !isUnpaired {
		return j.idOf(j.partner[n])
	}
	return id
}

func (j *joint) pair(a, b int) { j.partner[a], j.partner[b] = b, a }

// pairByLabel is right when the datasets are the same.
func (j *joint) pairByLabel() {
	for n := range min(j.firstNodes, len(j.partner)-j.firstNodes) {
		j.pair(n, j.firstNodes+n)
	}
}

// pairByStructure works in rounds, each of which uses the surest evidence that
// pairs anything. A paired node counts as a ground term from then on, which cuts
// an edited structure into parts of which most are unchanged.
func (j *joint) pairByStructure(ctx context.Context) error {
	j.mentions = make([][]int, len(j.partner))
	for n := range j.partner {
		j.partner[n], j.open = none, append(j.open, n)
	}
	for i, q := range j.quads {
		for position, id := range q {
			if n, ok := j.unpaired(id); ok && !slices.Contains(q[:position], id) {
				j.mentions[n] = append(j.mentions[n], i)
			}
		}
	}
	colours := make([]uint64, len(j.partner))
	for !j.isSpent() {
		if err := j.pairEqualStructures(ctx); err != nil {
			return err
		}
		if !j.beginRound() || !j.pairUniqueColours(colours) && !j.pairMostAlike() || !j.beginRound() {
			break
		}
	}
	return nil
}

func (j *joint) isSpent() bool { return j.effort > baseEffort+effortPerQuad*int64(len(j.quads)) }

// beginRound reports whether both sides still have nodes to pair.
func (j *joint) beginRound() bool {
	j.open = slices.DeleteFunc(j.open, func(n int) bool { return j.partner[n] != none })
	return len(j.open) > 0 && j.side(j.open[0]) != j.side(j.open[len(j.open)-1])
}
