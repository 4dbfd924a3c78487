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
	// Each thread to come takes a stack, and the C library reserves an arena for it.
	const (
		stack = 8 << 20
		arena = 64 << 20
	)
	threads := uint64(runtime.GOMAXPROCS(0) + 2)
	addressPages, dataPages := pagesInUse()
	addressRoom := room(syscall.RLIMIT_AS, addressPages, threads*(stack+arena))
	dataRoom := room(syscall.RLIMIT_DATA, dataPages, threads*stack)
	return min(addressRoom, dataRoom)
}

// pagesInUse returns the sizes of the process's address space and of its data segment. What cannot be read is 0.
func pagesInUse() (addresses, data uint64) {
	statm, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		return 0, 0
	}
	var other uint64
	_, _ = fmt.Sscan(string(statm), &addresses, &other, &other, &other, &other, &data)
	return addresses, data
}

// room returns what a limit leaves, beside some pages in use and some bytes that are
// expected to be. Those get at most half of what is free.
func room(resource int, pages, expected uint64) uint64 {
	var limit syscall.Rlimit
	err := syscall.Getrlimit(resource, &limit)
	if err != nil || limit.Cur >= math.MaxInt64 {
		return unlimited
	}
	used := pages * uint64(os.Getpagesize())
	if used >= limit.Cur {
		return 0
	}
	free := limit.Cur - used
	setAside := min(expected, free/2)
	return free - setAside
}

// reserve returns that many pieces of memory, with a hint to back them by huge pages.
// It returns nil if the process has a limit that untouched memory counts against.
func reserve(pieces int) (all [][]byte) {
	const fewAddresses = math.MaxInt < math.MaxInt64 // as on a 32-bit system
	if systemLimits().process != unlimited || fewAddresses {
		return nil
	}
	for range pieces {
		b := make([]byte, piece)
		_ = syscall.Madvise(b, syscall.MADV_HUGEPAGE) // a kernel is free to refuse
		all = append(all, b)
	}
	return all
}
