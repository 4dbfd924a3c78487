// Package memory keeps one budget for all that the program holds, and readies the
// heap for long work.
//
// Work asks before it grows. A run or a search asks its [Meter], which ends it well
// within the budget, so that there is room left to rewind and save. Evaluation and
// replay ask [Claim], which refuses only when even that room is gone.
package memory

import (
	"runtime/metrics"
	"sync/atomic"
)

// Limit is a customary budget, in bytes.
//
// Deprecated: work is held to [Budget].
const Limit = 2 << 30

// budget is 0 until it is set or first needed.
var budget atomic.Uint64

// Budget returns the bytes that the program may hold. Unless [SetBudget] says
// otherwise, they follow from the machine, the container and the process's limits.
func Budget() uint64 {
	if budget.Load() == 0 {
		budget.CompareAndSwap(0, systemLimits().budget(0))
	}
	return budget.Load()
}

// SetBudget sets the budget, or restores the default if bytes is 0. It stays within
// the process's limits, past which the program would simply die.
func SetBudget(bytes uint64) { budget.Store(systemLimits().budget(bytes)) }

// share returns a part of the budget, given in percent.
func share(percent uint64) uint64 { return Budget() / 100 * percent }

// Live returns the bytes that the last garbage collection found in use.
func Live() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

// program is about what the code and the runtime take.
const program = 12 << 20

// held returns the bytes that the program holds now, garbage included.
func held() uint64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/stacks:bytes"},
	}
	metrics.Read(samples)
	objects := samples[0].Value.Uint64()
	stacks := samples[1].Value.Uint64()
	return program + objects + stacks
}
