//go:build !unix

package main

import (
	"os"
	"os/signal"
	"syscall"
)

func notifyOfInterrupts(signals chan<- os.Signal) {
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
}

func interruptedStatus(os.Signal) int { return 130 }

func isClosedPipe(error) bool { return false }
