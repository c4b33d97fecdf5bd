package main

import (
	"math"
	"os"
	"runtime"
	"strconv"
	"strings"
	"syscall"
)

// adviseHugePages asks for huge pages under the next size bytes of the heap. Page
// faults and TLB misses otherwise take up to half the time on a large input.
// The advice outlives the slice, whose memory is never touched.
func adviseHugePages(size int64) {
	var machine syscall.Sysinfo_t
	if math.MaxInt == math.MaxInt32 || addressCap() != noCap || syscall.Sysinfo(&machine) != nil {
		return // even untouched memory would count
	}
	size = min(size, int64(machine.Totalram)*int64(machine.Unit)/4)
	_ = syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) // it is only advice
	runtime.GC()
}

// addressCap returns what ulimit -d or -v allows.
func addressCap() int64 {
	least := uint64(noCap)
	for _, resource := range []int{syscall.RLIMIT_DATA, syscall.RLIMIT_AS} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil {
			least = min(least, limit.Cur)
		}
	}
	return int64(least)
}

// usableMemory returns how much is safely short of what the system would kill for.
func usableMemory() int64 {
	least := addressCap() / 2 // since freed memory keeps its addresses
	for _, path := range []string{"/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"} {
		text, _ := os.ReadFile(path) // a file that is missing sets no cap
		if limit, err := strconv.ParseInt(strings.TrimSpace(string(text)), 10, 64); err == nil {
			least = min(least, limit/8*7)
		}
	}
	return least
}
