package main

import (
	"math"
	"runtime"
	"syscall"
)

// adviseHugePages asks for huge pages under the next size bytes of the heap. Page
// faults and TLB misses otherwise take up to half the time on a large input.
// The advice outlives the slice, whose memory is never touched.
func adviseHugePages(size int64) {
	var machine syscall.Sysinfo_t
	if math.MaxInt == math.MaxInt32 || isCapped(syscall.RLIMIT_AS) || isCapped(syscall.RLIMIT_DATA) || syscall.Sysinfo(&machine) != nil {
		return // even untouched memory would count
	}
	size = min(size, int64(machine.Totalram)*int64(machine.Unit)/4)
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}

func isCapped(resource int) bool {
	var limit syscall.Rlimit
	return syscall.Getrlimit(resource, &limit) != nil || limit.Cur < math.MaxInt64
}
