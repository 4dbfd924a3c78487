package memory

import (
	"runtime"
	"runtime/debug"
)

// A run keeps much of what it makes, so most of a collection's work goes into marking the same
// history again. Go would collect whenever a small heap has doubled. Here the heap may grow to
// a floor first, and beyond that by a share of what is live.
const (
	heapFloor = 168 << 20
	growth    = 70 // percent
)

// pace sets when the next collection is due, and sees to it that it is called again after that.
func pace() {
	const leastHeap = 4 << 20 // Go takes no heap to be smaller
	live := max(Live(), leastHeap)
	percent := max(heapFloor*100/live, 100+growth) - 100
	debug.SetGCPercent(int(percent))

	garbage := new(*byte) // with a pointer, since tiny objects are freed only together
	runtime.AddCleanup(garbage, func(struct{}) { pace() }, struct{}{})
}
