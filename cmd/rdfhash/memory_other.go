//go:build !linux

package main

func adviseHugePages(int64) {}

func usableMemory() int64 { return noCap }
