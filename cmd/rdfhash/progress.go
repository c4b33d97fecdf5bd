package main

import (
	"fmt"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/schollz/progressbar/v3"
)

const (
	progressDelay    = time.Second
	progressInterval = 100 * time.Millisecond
)

// progress shows how much of the input has been read. The zero value shows nothing.
type progress struct {
	read atomic.Int64

	mu       sync.Mutex // held while anything is written to the terminal
	timer    *time.Timer
	terminal io.Writer
	total    int64 // -1 if unknown
	bar      *progressbar.ProgressBar
	midLine  bool // results have left the cursor inside a line
}

// start shows a bar if the run turns out to be long.
func (p *progress) start(terminal io.Writer, total int64) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.timer == nil {
		p.terminal, p.total, p.timer = terminal, total, time.AfterFunc(progressDelay, p.draw)
	}
}

func (p *progress) draw() {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.terminal == nil {
		return
	}
	p.timer.Reset(progressInterval)
	if p.midLine {
		return
	}
	if p.bar == nil {
		p.bar = progressbar.NewOptions64(p.total, progressbar.OptionSetWriter(p.terminal), progressbar.OptionSetElapsedTime(false),
			progressbar.OptionSetWidth(20), progressbar.OptionSetPredictTime(false),
			progressbar.OptionSetSpinnerChangeInterval(0))
	}
	read := p.read.Load()
	stage := fmt.Sprintf("%d MB read", read/1e6)
	if p.total > 0 && read >= p.total {
		stage, read = "canonicalizing", p.total-1 // a full bar would end itself
	}
	p.bar.Describe(stage)
	_ = p.bar.Set64(read) // a bar that cannot be drawn is no reason to stop
}

// aside takes the bar away while something else is written.
func (p *progress) aside(write func()) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.bar != nil && !p.midLine {
		_ = p.bar.Clear()
	}
	write()
}

func (p *progress) stop() {
	p.aside(func() { p.terminal, p.bar = nil, nil })
}

// besideProgress writes results to the terminal that the bar is on.
type besideProgress struct {
	to       io.Writer
	progress *progress
}

func (w *besideProgress) Write(p []byte) (n int, err error) {
	w.progress.aside(func() {
		if n, err = w.to.Write(p); n > 0 {
			w.progress.midLine = p[n-1] != '\n'
		}
	})
	return n, err
}

// watched counts what is read through it as progress.
type watched struct {
	from     io.Reader
	progress *progress
}

func (w watched) Read(p []byte) (int, error) {
	n, err := w.from.Read(p)
	w.progress.read.Add(int64(n))
	return n, err
}
