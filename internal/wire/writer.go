package wire

import (
	"context"
	"io"
)

// flushSize is large enough for BLAKE3 to use its widest path.
const flushSize = 128 << 10

// Writer collects output in Buf, which its user appends to.
type Writer struct {
	Buf []byte

	ctx context.Context
	to  io.Writer
	err error
}

// NewWriter returns a Writer that stops at cancellation.
func NewWriter(ctx context.Context, w io.Writer) *Writer {
	return &Writer{ctx: ctx, to: w, Buf: make([]byte, 0, 1<<10)}
}

// OK writes Buf out if it is full, and reports whether to go on. After false,
// Flush returns the reason.
func (w *Writer) OK() bool {
	return w.err == nil && (len(w.Buf) < flushSize || w.Flush() == nil)
}

// Flush writes Buf out, and returns the first error so far.
func (w *Writer) Flush() error {
	if w.err == nil {
		w.err = w.ctx.Err()
	}
	if w.err == nil && len(w.Buf) > 0 {
		_, w.err = w.to.Write(w.Buf)
	}
	w.Buf = w.Buf[:0]
	return w.err
}
