package main

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"

	"golang.org/x/term"

	"github.com/rdfhash/rdfhash/internal/atomicfile"
)

// writeError is a failure of the output, which no input is to blame for.
type writeError struct{ error }

func (e *writeError) Unwrap() error { return e.error }

// checkedWriter remembers its first failure.
type checkedWriter struct {
	to  io.Writer
	err error
}

func (w *checkedWriter) Write(p []byte) (n int, err error) {
	if w.err == nil {
		if n, err = w.to.Write(p); err != nil {
			w.err = &writeError{err}
		}
	}
	return n, w.err
}

// output is standard output, or a file that only commit puts in place. A failed
// write is reported by the next flush.
type output struct {
	*bufio.Writer
	file       *atomicfile.File
	isTerminal bool
}

func (a *app) createOutput(path string) (*output, error) {
	to, out := a.stdout, new(output)
	if path == "" || path == "-" {
		out.isTerminal = isTerminal(a.stdout)
	} else {
		file, err := atomicfile.Create(path)
		if err != nil {
			return nil, err
		}
		a.mu.Lock()
		defer a.mu.Unlock()
		to, out.file, out.isTerminal, a.outputs = file, file, isTerminal(file.File), append(a.outputs, file)
	}
	if out.isTerminal {
		to = &besideProgress{to, &a.progress}
	}
	out.Writer = bufio.NewWriter(&checkedWriter{to: to})
	return out, nil
}

func isTerminal(stream io.Writer) bool {
	file, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(file.Fd()))
}

func (a *app) abortOutputs() {
	a.mu.Lock()
	defer a.mu.Unlock()
	for _, file := range a.outputs {
		file.Abort()
	}
	a.outputs = nil
}

func (o *output) commit(ctx context.Context) error {
	if err := errors.Join(o.Flush(), ctx.Err()); err != nil || o.file == nil {
		return err
	}
	return o.file.Commit()
}

// abandon ends a run in which some inputs failed. Standard output still gets the
// results of the others.
func (o *output) abandon() error {
	if o.file != nil {
		return nil
	}
	return o.Flush()
}

func (o *output) line(parts ...string) {
	_, _ = o.WriteString(strings.Join(parts, "") + "\n")
}

// refuseBinary keeps bytes that are not text from a terminal.
func (o *output) refuseBinary(what string) error {
	if o.isTerminal {
		return fmt.Errorf("%s is binary, and is not sent to a terminal; use -o FILE, or a pipe", what)
	}
	return nil
}

// writeJSON writes one value on one line.
func writeJSON[Record hashRecord | checkRecord | inspection | diffRecord | verifyRecord](out *output, record Record) error {
	encoder := json.NewEncoder(out)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(record)
}
