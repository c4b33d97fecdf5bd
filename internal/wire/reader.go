// Package wire reads and writes the pieces that binary formats are made of.
package wire

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"slices"

	"github.com/rdfhash/rdfhash/internal/build"
)

// ErrTruncated reports input that ends inside a value.
var ErrTruncated = errors.New("the input ends too soon; it is cut off, or a length in it is wrong")

// Reader reads binary input and keeps count of its place. Every error that it
// returns, but for those from I/O, has a byte offset.
type Reader struct {
	from   *bufio.Reader
	limits *build.Limits
	offset int64
}

// NewReader returns a Reader at offset 0.
func NewReader(r io.Reader, limits *build.Limits) *Reader {
	return &Reader{from: bufio.NewReaderSize(r, 32<<10), limits: limits}
}

// Offset returns the number of bytes read.
func (r *Reader) Offset() int64 { return r.offset }

// Here gives err the current offset, unless it has a position.
func (r *Reader) Here(err error) error {
	if err == io.EOF { //nolint:errorlint // a wrapped EOF is an I/O failure
		err = ErrTruncated
	}
	return build.AtByte(r.offset, err)
}

// More reports whether any input is left.
func (r *Reader) More() (bool, error) {
	next, err := r.Peek(1)
	return len(next) > 0, err
}

// Records calls read until the input ends. An error with no position gets the
// offset at which its record began.
func (r *Reader) Records(read func() error) error {
	for {
		if more, err := r.More(); !more {
			return err
		}
		start := r.offset
		if err := read(); err != nil {
			return build.AtByte(start, err)
		}
	}
}

// Peek returns up to size of the next bytes without reading them.
func (r *Reader) Peek(size int) ([]byte, error) {
	next, err := r.from.Peek(size)
	if err == io.EOF {
		err = nil
	}
	return next, r.Here(err)
}

// Read implements io.Reader.
func (r *Reader) Read(p []byte) (int, error) {
	n, err := r.from.Read(p)
	r.offset += int64(n)
	return n, err
}

// ReadByte reads one byte.
func (r *Reader) ReadByte() (byte, error) {
	c, err := r.from.ReadByte()
	if err != nil {
		return 0, r.Here(err)
	}
	r.offset++
	return c, nil
}

// LittleEndian reads an unsigned integer of the given width in bytes.
func (r *Reader) LittleEndian(width int) (value uint64, err error) {
	for i := 0; i < width && err == nil; i++ {
		var c byte
		c, err = r.ReadByte()
		value |= uint64(c) << (8 * i)
	}
	return value, err
}

// Uvarint reads an unsigned LEB128 integer, and refuses a padded one.
func (r *Reader) Uvarint() (value uint64, err error) {
	for i := 0; ; i++ {
		c, err := r.ReadByte()
		if err != nil {
			return 0, err
		}
		if i > 0 && c == 0 || i == binary.MaxVarintLen64-1 && c > 1 {
			return 0, build.AtByte(r.offset-int64(i)-1, errors.New("a variable-length integer is overlong"))
		}
		if value |= uint64(c&0x7F) << (7 * i); c < 0x80 {
			return value, nil
		}
	}
}

// Append reads size bytes onto dst. It grows dst only as they arrive, so a
// length that lies costs nothing.
func (r *Reader) Append(dst []byte, size uint64) ([]byte, error) {
	for size > 0 {
		step := int(min(size, uint64(max(len(dst), 64<<10))))
		dst = slices.Grow(dst, step)
		n, err := r.Read(dst[len(dst) : len(dst)+step])
		dst, size = dst[:len(dst)+n], size-uint64(n)
		if err != nil && size > 0 {
			return nil, r.Here(err)
		}
	}
	return dst, nil
}

// Term is Append for text that the limit on a term's size applies to. A length
// past both the limit and the end of the input is reported as a cut-off input.
func (r *Reader) Term(dst []byte, size uint64) ([]byte, error) {
	return r.Bounded(dst, size, uint64(r.limits.MaxTermSize))
}

// Bounded is Term for something that may be most bytes long.
func (r *Reader) Bounded(dst []byte, size, most uint64) ([]byte, error) {
	if size <= most {
		return r.Append(dst, size)
	}
	start := r.offset
	if _, err := io.CopyN(io.Discard, r, int64(most)+1); err != nil {
		return nil, r.Here(err)
	}
	return nil, build.AtByte(start, r.limits.CheckTermSize(int64(most)+1))
}

// Line reads up to an LF, and appends what came before it to dst.
func (r *Reader) Line(dst []byte) ([]byte, error) {
	for {
		piece, err := r.from.ReadSlice('\n')
		r.offset += int64(len(piece))
		switch dst = append(dst, piece...); {
		case err == nil:
			return dst[:len(dst)-1], nil
		case !errors.Is(err, bufio.ErrBufferFull):
			return nil, r.Here(err)
		}
		if err := r.limits.CheckTermSize(int64(len(dst))); err != nil {
			return nil, r.Here(err)
		}
	}
}
