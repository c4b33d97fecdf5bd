package rdg

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/rdfhash/rdfhash/internal/table"
	"github.com/rdfhash/rdfhash/internal/term"
	"github.com/rdfhash/rdfhash/internal/wire"
)

// statementReader follows the markers of the statement list.
type statementReader struct {
	*decoder
	usedIRIs, usedValues []bool
	marker               byte // the last one read
	current, previous    table.Quad
	hasPrevious          bool
}

func (d *decoder) readStatements() error {
	r := statementReader{decoder: d, usedIRIs: make([]bool, len(d.nodes)), usedValues: make([]bool, d.values.Len())}
	if err := d.in.Records(r.readMarked); err != nil {
		return err
	}
	if r.marker == markSubject || r.marker == markPredicate {
		return wire.ErrTruncated
	}
	if slices.Contains(r.usedIRIs, false) || slices.Contains(r.usedValues, false) {
		return errors.New("a list has an entry that no statement uses; the file may be cut off")
	}
	return nil
}

func (r *statementReader) readMarked() error {
	before := r.marker
	var err error
	if r.marker, err = r.in.ReadByte(); err != nil {
		return err
	}
	afterObject := before == markObject || before == markLiteral
	switch {
	case r.marker == markSubject && (before == 0 || afterObject):
		r.current[subject], err = r.readIndex(r.usedIRIs)
	case r.marker == markPredicate && (before == markSubject || afterObject):
		r.current[predicate], err = r.readIndex(r.usedIRIs)
	case (r.marker == markObject || r.marker == markLiteral) && (before == markPredicate || afterObject):
		err = r.readObject()
	default:
		err = fmt.Errorf("the marker %02X is unknown or out of place", r.marker)
	}
	return err
}

func (r *statementReader) readIndex(used []bool) (uint32, error) {
	index, err := r.in.LittleEndian(width(len(used)))
	if err != nil {
		return 0, err
	}
	if index >= uint64(len(used)) {
		return 0, fmt.Errorf("the index %d is out of range: its list has %d entries", index, len(used))
	}
	used[index] = true
	return uint32(index), nil
}

func (r *statementReader) readObject() error {
	index, err := r.readIndex(r.usedIRIs)
	if err != nil {
		return err
	}
	id := r.nodes[index]
	r.current[object], r.current[value] = isNode+index, 0
	if r.marker == markLiteral {
		r.current[object] = index
		if r.current[value], err = r.readIndex(r.usedValues); err != nil {
			return err
		}
		if id, err = r.literal(r.values.At(r.current[value]+1), id); err != nil {
			return err
		}
	}
	if r.hasPrevious && !r.previous.Less(&r.current) {
		return errors.New("a statement is repeated or out of order")
	}
	r.previous, r.hasPrevious = r.current, true
	return r.b.Add(r.nodes[r.current[subject]], r.nodes[r.current[predicate]], id, table.DefaultGraph)
}

func (r *statementReader) literal(text []byte, datatypeID table.ID) (table.ID, error) {
	if r.b.Kind(datatypeID) != term.IRI {
		return 0, errors.New("a datatype must be an IRI")
	}
	if datatype := term.IRIOf(r.b.Spelling(datatypeID)); string(datatype) != plainLiteral {
		return r.b.Typed(text, datatype)
	}
	switch at := bytes.LastIndexByte(text, '@'); at {
	case -1:
		return 0, fmt.Errorf("the plain literal %s has no @", term.Quote(text))
	case len(text) - 1:
		return r.b.String(text[:at])
	default:
		return r.b.Tagged(text[:at], text[at+1:], nil)
	}
}
