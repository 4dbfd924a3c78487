package memory

import (
	"os"
	"runtime"
	"runtime/debug"
	"sync"
)

// piece is the size in which memory is reserved. Go clears, and so touches, the
// whole of a block that happens to begin on a used page; this bounds the damage.
const piece = 8 << 20

var prepared sync.Once

// Prepare is for the start of a program, after [SetBudget]. It makes the collector
// keep to the budget, and paces it unless GOGC is set.
//
// A long run mostly waits for memory. On Linux a reserve that is freed at once shortens that
// wait: it leaves addresses with huge pages for the heap to grow into. It is never touched,
// so it costs no memory; but huge pages are too coarse for a small budget.
func Prepare() {
	const (
		roomy        = 1 << 30 // the least budget for which huge pages and pacing are worth it
		reserveBytes = 544 << 20
	)
	secureAddresses()
	if Budget() >= roomy {
		prepared.Do(func() {
			withoutCollector(func() { reserve(reserveBytes / piece) })
			runtime.GC()
			if os.Getenv("GOGC") == "" {
				pace()
			}
		})
	}
	debug.SetMemoryLimit(int64(share(heapMark) - program))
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
