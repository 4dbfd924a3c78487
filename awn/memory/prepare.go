package memory

import (
	"runtime"
	"runtime/debug"
)

// piece is the size in which memory is reserved. Go clears, and so touches, the
// whole of a block that happens to begin on a used page; this bounds the damage.
const piece = 8 << 20

var ballast [][]byte

func ballastSize() uint64 { return uint64(len(ballast)) * piece }

// Prepare is for the start of a program, after [SetBudget]. It makes the collector
// keep to the budget.
//
// A long run mostly waits for memory, and on Linux two things shorten that wait. A
// reserve that is freed at once leaves addresses with huge pages for the heap to grow
// into. And a ballast makes the collector mark the growing history less often. Neither
// is touched, so neither costs memory; but huge pages are too coarse for a small budget.
func Prepare() {
	const roomy = 1 << 30
	if ballast == nil && Budget() >= roomy {
		percent := debug.SetGCPercent(-1)
		ballast = reserve(96 << 20 / piece)
		reserve(448 << 20 / piece)
		debug.SetGCPercent(percent)
		runtime.GC()
	}
	secureAddresses()
	debug.SetMemoryLimit(int64(share(heapMark) - program + ballastSize()))
}

// secureAddresses gives the heap at once all the addresses that it may need, if the
// process is short of them. Otherwise threads that start later could take them first.
func secureAddresses() {
	const least = 128 << 20 // with less, there may be no room for another of Go's arenas
	room, peak := systemLimits().process, share(125)
	if room < least || room/2 > peak {
		return
	}
	percent := debug.SetGCPercent(-1)
	var pieces [][]byte
	for range min(peak, room) / piece {
		pieces = append(pieces, make([]byte, piece))
	}
	runtime.KeepAlive(pieces)
	debug.SetGCPercent(percent)
	debug.FreeOSMemory()
}
