//go:build unix

package main

import (
	"errors"
	"os"
	"os/signal"
	"syscall"
)

func notifyOfInterrupts(signals chan<- os.Signal) {
	signal.Ignore(syscall.SIGPIPE) // the write fails instead, so temporary files are removed
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	if !signal.Ignored(syscall.SIGHUP) {
		signal.Notify(signals, syscall.SIGHUP)
	}
}

// interruptedStatus is what a shell reports for a process that the signal killed.
func interruptedStatus(received os.Signal) int {
	number, _ := received.(syscall.Signal)
	return 128 + int(number)
}

func isClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }
