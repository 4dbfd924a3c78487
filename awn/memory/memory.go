// Package memory readies the heap for long work, and lets that stop before it
// exhausts the machine.
package memory

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Limit is the number of bytes at which runs and searches stop.
const Limit = 2 << 30

// Live returns the bytes that the last garbage collection found in use.
func Live() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64() - uint64(len(ballast)*piece)
}

// piece is the size in which memory is reserved. Go clears, and so touches, the
// whole of a block that happens to begin on a used page; this bounds the damage.
const piece = 8 << 20

var ballast [][]byte

// Prepare is for the start of a program. A long run mostly waits for memory, and
// on Linux two things shorten that wait. A reserve that is freed at once leaves
// addresses with huge pages for the heap to grow into. And a ballast makes the
// collector mark the growing history less often. Neither is touched, so neither costs memory.
func Prepare() {
	if ballast == nil {
		percent := debug.SetGCPercent(-1)
		ballast = reserve(96 << 20 / piece)
		reserve(448 << 20 / piece)
		debug.SetGCPercent(percent)
		runtime.GC()
	}
}
