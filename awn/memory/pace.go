package memory

import (
	"runtime"
	"runtime/debug"
)

// A run keeps much of what it makes, so most of a collection's work goes into marking the same
// history again. Go would collect whenever the heap has doubled, however small it is.

// goal returns the size at which the heap is to be collected next, given the bytes that are live.
func goal(live uint64) uint64 {
	const (
		floor    = 168 << 20
		headroom = 84 << 20 // for a large heap, which takes long to mark
	)
	if live < floor {
		return max(floor, live+live*3/4)
	}
	return 2*live + headroom
}

// pace sets when the next collection is due, and sees to it that it is called again after that.
func pace() {
	const leastHeap = 4 << 20 // Go takes no heap to be smaller
	live := max(Live(), leastHeap)
	debug.SetGCPercent(int(goal(live)*100/live - 100))

	garbage := new(*byte) // with a pointer, since tiny objects are freed only together
	runtime.AddCleanup(garbage, func(struct{}) { pace() }, struct{}{})
}
