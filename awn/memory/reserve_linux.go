package memory

import (
	"math"
	"syscall"
)

// reserve returns that many pieces of memory, with a hint to back them by huge pages.
// It returns nil if the process has a limit that untouched memory counts against.
func reserve(pieces int) (all [][]byte) {
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur < math.MaxInt64 || math.MaxInt < math.MaxInt64 {
			return nil
		}
	}
	for range pieces {
		b := make([]byte, piece)
		_ = syscall.Madvise(b, syscall.MADV_HUGEPAGE) // a kernel is free to refuse
		all = append(all, b)
	}
	return all
}
