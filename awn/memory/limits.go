package memory

import (
	"math"
	"runtime/debug"
	"sync"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const unlimited = math.MaxUint64

// limits are in bytes, or unlimited.
type limits struct {
	machine   uint64
	container uint64
	runtime   uint64 // GOMEMLIMIT
	process   uint64 // what is left to the heap of its addresses and its data segment
}

// systemLimits are those at the start, before the program has grown or set any.
var systemLimits = sync.OnceValue(func() limits {
	known := func(bytes uint64, err error) uint64 {
		if err != nil || bytes >= math.MaxInt64 {
			return unlimited
		}
		return bytes
	}
	runtimeLimit := debug.SetMemoryLimit(-1) // which only asks for it
	return limits{
		machine:   known(memlimit.FromSystem()),
		container: known(memlimit.FromCgroup()),
		runtime:   known(uint64(runtimeLimit), nil),
		process:   processRoom(),
	}
})

// budget returns the budget that was asked for or, if that is 0, the default.
// Either stays within the process's limits, but is at least minBudget.
func (l limits) budget(asked uint64) uint64 {
	if asked == 0 {
		asked = l.defaultBudget()
	}
	possible := min(asked, fitting(l.process))
	return max(possible, minBudget)
}

// defaultBudget is what fits in the machine and the container. A large machine is mostly
// left to other programs: 4 GiB give a budget of 3, 16 GiB one of 8, and 96 GiB one of 32.
func (l limits) defaultBudget() uint64 {
	const ample = 8 << 30
	polite := uint64(ample)
	if l.machine != unlimited {
		polite = max(ample, l.machine/3)
	}
	return min(polite, fitting(l.machine), fitting(l.container), l.runtime)
}

// fitting returns the budget for some room. It leaves enough for a peak of a quarter more.
func fitting(room uint64) uint64 { return room / 4 * 3 }
