package table

import (
	"math/bits"

	"github.com/rdfhash/rdfhash/internal/parallel"
)

const (
	insertionRows = 24      // at most this many rows are sorted by insertion
	parallelRows  = 1 << 15 // fewer rows than this are not worth a goroutine
	maxDigitBits  = 11
)

// SortQuads sorts quads by subject, predicate, object and graph. It overwrites
// spare, which is at least as long.
func SortQuads(quads, spare []Quad) {
	sortRows(quads, spare, len(Quad{}), true)
}

// SortTuples is SortQuads on the calling goroutine, by the first columns only.
func SortTuples(tuples, spare []Quad, columns int) {
	sortRows(tuples, spare, columns, false)
}

// Less orders quads as SortQuads does.
func (q *Quad) Less(other *Quad) bool {
	a, b := uint64(q[0])<<32|uint64(q[1]), uint64(other[0])<<32|uint64(other[1])
	if a != b {
		return a < b
	}
	return uint64(q[2])<<32|uint64(q[3]) < uint64(other[2])<<32|uint64(other[3])
}

// sortRows is a most-significant-digit radix sort. Each digit starts at the
// first bit in which the rows differ, so shared prefixes cost one pass.
func sortRows(rows, spare []Quad, columns int, spread bool) {
	if len(rows) <= insertionRows {
		insertionSort(rows)
		return
	}
	column, differing := firstDifference(rows)
	if column >= columns {
		return
	}
	top := bits.Len32(differing)
	width := min(top, maxDigitBits, bits.Len(uint(len(rows)))-1)
	shift, mask := uint(top-width)&31, uint32(1)<<width-1

	var small [64]uint32
	ends := small[:]
	if 1<<width > len(small) {
		ends = make([]uint32, 1<<width)
	}
	ends = ends[:1<<width]
	column &= 3
	for i := range rows {
		ends[rows[i][column]>>shift&mask]++
	}
	total := uint32(0)
	for digit, count := range ends {
		ends[digit], total = total, total+count
	}
	for i := range rows {
		next := &ends[rows[i][column]>>shift&mask]
		spare[*next] = rows[i]
		*next++
	}
	if spread && len(rows) >= parallelRows {
		spreadBuckets(rows, spare, append([]uint32(nil), ends...), columns)
		return
	}
	copy(rows, spare)
	start := uint32(0)
	for _, end := range ends {
		if end-start > 1 {
			sortRows(rows[start:end], spare[start:end], columns, false)
		}
		start = end
	}
}

// spreadBuckets moves each bucket back from spare and sorts it, on all cores.
func spreadBuckets(rows, spare []Quad, ends []uint32, columns int) {
	parallel.For(len(ends), 1, func(from, to int) {
		for digit := from; digit < to; digit++ {
			start, end := uint32(0), ends[digit]
			if digit > 0 {
				start = ends[digit-1]
			}
			copy(rows[start:end], spare[start:end])
			sortRows(rows[start:end], spare[start:end], columns, int(end-start) > len(rows)/8)
		}
	})
}

// firstDifference returns the first column in which the rows are not all
// equal, and the bits that vary there.
func firstDifference(rows []Quad) (column int, differing uint32) {
	first := rows[0]
	var a, b, c, d uint32
	for i := range rows {
		row := &rows[i]
		a, b, c, d = a|(row[0]^first[0]), b|(row[1]^first[1]), c|(row[2]^first[2]), d|(row[3]^first[3])
	}
	for column, differing := range [...]uint32{a, b, c, d} {
		if differing != 0 {
			return column, differing
		}
	}
	return len(first), 0
}

func insertionSort(rows []Quad) {
	for i := 1; i < len(rows); i++ {
		row, at := rows[i], i
		for ; at > 0 && row.Less(&rows[at-1]); at-- {
			rows[at] = rows[at-1]
		}
		rows[at] = row
	}
}
