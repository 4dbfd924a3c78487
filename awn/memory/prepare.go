package memory

import (
	"runtime"
	"runtime/debug"
)

// piece is the size in which memory is reserved. Go clears, and so touches, the
// whole of a block that happens to begin on a used page; this bounds the damage.
const piece = 8 << 20

// ballast is memory that is never used. The collector counts it as live, and so runs less often.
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
	const (
		roomy        = 1 << 30 // the least budget for which they are worth it
		ballastBytes = 96 << 20
		reserveBytes = 448 << 20
	)
	if ballast == nil && Budget() >= roomy {
		withoutCollector(func() {
			ballast = reserve(ballastBytes / piece)
			reserve(reserveBytes / piece)
		})
		runtime.GC()
	}
	secureAddresses()
	heapLimit := share(heapMark) - program + ballastSize()
	debug.SetMemoryLimit(int64(heapLimit))
}

// withoutCollector keeps the garbage collector from starting while do runs.
func withoutCollector(do func()) {
	percent := debug.SetGCPercent(-1)
	do()
	debug.SetGCPercent(percent)
}

// secureAddresses gives the heap at once all the addresses that it may need, if the
// process is short of them. Otherwise threads that start later could take them first.
func secureAddresses() {
	const least = 128 << 20 // with less, there may be no room for another of Go's arenas
	room := systemLimits().process
	peak := share(peakMark)
	plenty := room/2 > peak
	if room < least || plenty {
		return
	}
	withoutCollector(func() {
		var pieces [][]byte
		for range min(peak, room) / piece {
			pieces = append(pieces, make([]byte, piece))
		}
		runtime.KeepAlive(pieces)
	})
	debug.FreeOSMemory() // the heap keeps the addresses
}
