package memory

import (
	"errors"
	"runtime"
	"sync"
	"sync/atomic"
)

// Work is refused when the heap is past a mark. But the heap's size includes its garbage,
// and collecting that is slow. So each mark has a test, which lies somewhat higher. While the
// heap is below the test, nothing is done. Past it, the garbage is collected, and what is left
// is held against the mark. The gap between the two keeps collections from coming at every step.

// Marks on the budget, in percent.
const (
	runMark   = 80  // a run ends here
	lastMark  = 97  // a run that begins near runMark or beyond ends before here; see Meter.start
	claimMark = 104 // evaluation and replay fail
	claimTest = 110 // the test for claimMark
	heapMark  = 116 // what the collector keeps to
	peakMark  = 125 // the most that the heap may need
)

// ErrSpent matches the error of work that the budget has no room for.
var ErrSpent = errors.New("the memory budget is spent")

// spent is ErrSpent for a budget.
type spent uint64

func (s spent) Is(target error) bool { return target == ErrSpent }

func (s spent) Error() string {
	return "the memory budget of " + formatSize(uint64(s)) + " is spent; --memory SIZE sets it"
}

var (
	tight      atomic.Bool // the last look found the heap past runMark
	collecting sync.Mutex
)

// Tight reports whether memory was short when it was last looked at. It costs nothing.
func Tight() bool { return tight.Load() }

// look returns the bytes that are held, and notes for Tight whether they are many.
func look() uint64 {
	bytes := held()
	tight.Store(bytes > share(runMark))
	return bytes
}

// past reports whether the heap, with some more bytes, is past test, and still past mark without its garbage.
func past(more, test, mark uint64) bool {
	withGarbage := look() + more
	if withGarbage <= test {
		return false
	}
	collecting.Lock()
	defer collecting.Unlock()
	runtime.GC()
	withoutGarbage := look() + more
	return withoutGarbage > mark
}

// Holds reports whether the program holds more than some bytes, garbage aside.
func Holds(bytes uint64) bool { return past(0, bytes, bytes) }

// Claim returns ErrSpent if there is no room for some more bytes.
func Claim(bytes uint64) error {
	if past(bytes, share(claimTest), share(claimMark)) {
		return spent(Budget())
	}
	return nil
}

// A Meter tells one run or search when to end. It serves one goroutine, and the zero Meter is ready.
type Meter struct {
	Spare uint64 // bytes that count as held, because later work will need them

	checks     int    // how many there have been
	mark, test uint64 // in bytes
}

// Check returns ErrSpent if the work must end. It is quick enough for every step.
func (m *Meter) Check() error {
	const stride = 512 // Claim notices if the steps between two looks are heavy
	if m.checks%stride == 0 || Tight() {
		return m.Look()
	}
	m.checks++
	return nil
}

// Look is Check for work that asks only now and then: it looks at the memory every time.
func (m *Meter) Look() error {
	if m.checks == 0 {
		m.start()
	}
	m.checks++
	if past(m.Spare, m.test, m.mark) {
		return spent(Budget())
	}
	return nil
}

// start sets the marks. Work that begins where an earlier run had to end gets a
// quarter of the room that is left, so that small steps stay possible.
func (m *Meter) start() {
	usual := share(runMark)
	last := share(lastMark)
	inUse := program + Live() + m.Spare
	noRoomLeft := inUse > last-share(1)
	if noRoomLeft { // the first check ends the work, unless a collection frees much
		m.mark = usual
		m.test = usual
		return
	}
	room := last - inUse
	m.mark = max(usual, inUse+room/4)
	m.test = m.mark + (last-m.mark)/3 // a third of the way on to the last mark
}
