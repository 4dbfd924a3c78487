package memory

import (
	"math"
	"syscall"
)

// reserve returns a block that nothing has touched, with a hint to back it by huge
// pages. It returns nil if the process has a limit that untouched memory counts against.
func reserve(size int) []byte {
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur < math.MaxInt64 {
			return nil
		}
	}
	block := make([]byte, size)
	_ = syscall.Madvise(block, syscall.MADV_HUGEPAGE) // a kernel is free to refuse
	return block
}
