package table

import (
	"bytes"
	"slices"

	"github.com/rdfhash/rdfhash/internal/term"
)

// Legacy respells sorted terms as json-gold does, and returns them and the
// quads in the order that follows. IDs past the last term are left alone. If
// no spelling changes, the arguments themselves are returned.
func Legacy(terms *Terms, quads []Quad) (*Terms, []Quad) {
	type respelled struct {
		spelling []byte
		was      ID
	}
	changed := false
	for id := 1; id <= terms.Len() && !changed; id++ {
		spelling := terms.At(ID(id))
		changed = len(term.LegacySpelling(spelling)) != len(spelling)
	}
	if !changed {
		return terms, quads
	}
	list := make([]respelled, terms.Len())
	for i := range list {
		list[i] = respelled{term.LegacySpelling(terms.At(ID(i + 1))), ID(i + 1)}
	}
	slices.SortFunc(list, func(a, b respelled) int { return bytes.Compare(a.spelling, b.spelling) })
	legacy, now := new(Terms), make([]ID, len(list)+1)
	for _, t := range list {
		now[t.was] = legacy.Append(t.spelling)
	}
	quads = slices.Clone(quads)
	for i := range quads {
		for position, id := range quads[i] {
			if int(id) < len(now) {
				quads[i][position] = now[id]
			}
		}
	}
	SortQuads(quads, make([]Quad, len(quads)))
	return legacy, quads
}
