package memory

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"syscall"
)

// processRoom returns the bytes by which the heap can grow under ulimit -v and -d.
func processRoom() uint64 {
	var addresses, data, other uint64 // in use, in pages
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &addresses, &other, &other, &other, &other, &data) // what is not read counts as 0
	}
	// Each thread to come takes a stack, and the C library reserves an arena for it.
	const stack, arena = 8 << 20, 64 << 20
	threads := uint64(runtime.GOMAXPROCS(0) + 2)
	return min(room(syscall.RLIMIT_AS, addresses, threads*(stack+arena)), room(syscall.RLIMIT_DATA, data, threads*stack))
}

// room returns what a limit leaves, beside some pages in use and some bytes that will be.
func room(resource int, pages, expected uint64) uint64 {
	var limit syscall.Rlimit
	if err := syscall.Getrlimit(resource, &limit); err != nil || limit.Cur >= math.MaxInt64 {
		return unlimited
	}
	free := limit.Cur - min(limit.Cur, pages*uint64(os.Getpagesize()))
	return free - min(expected, free/2)
}

// reserve returns that many pieces of memory, with a hint to back them by huge pages.
// It returns nil if the process has a limit that untouched memory counts against.
func reserve(pieces int) (all [][]byte) {
	if systemLimits().process != unlimited || math.MaxInt < math.MaxInt64 {
		return nil
	}
	for range pieces {
		b := make([]byte, piece)
		_ = syscall.Madvise(b, syscall.MADV_HUGEPAGE) // a kernel is free to refuse
		all = append(all, b)
	}
	return all
}
