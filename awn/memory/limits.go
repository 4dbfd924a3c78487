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
	return limits{
		machine:   known(memlimit.FromSystem()),
		container: known(memlimit.FromCgroup()),
		runtime:   known(uint64(debug.SetMemoryLimit(-1)), nil),
		process:   processRoom(),
	}
})

// budget returns the budget that was asked for or, if that is 0, the default. A peak
// of a quarter more must still fit. A large machine is mostly left to other programs.
func (l limits) budget(asked uint64) uint64 {
	const ample = 8 << 30
	fitting := func(room uint64) uint64 { return room / 4 * 3 }
	if asked == 0 {
		polite := uint64(ample)
		if l.machine != unlimited {
			polite = max(ample, l.machine/3)
		}
		asked = min(polite, fitting(l.machine), fitting(l.container), l.runtime)
	}
	return max(minBudget, min(asked, fitting(l.process)))
}
