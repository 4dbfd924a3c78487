package memory

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
)

func TestParseSize(t *testing.T) {
	for text, want := range map[string]string{
		"32M":       "32 MiB",
		" 512 mib ": "512 MiB",
		"1023MB":    "1023 MiB",
		"1G":        "1 GiB",
		"1.5GiB":    "1.5 GiB",
		"2t":        "2048 GiB",
		"65536k":    "64 MiB",
		"33554432":  "32 MiB",
		"33554432B": "32 MiB",
		"1048576T":  "1073741824 GiB",

		"33554431": "less than the least budget",
		"512":      "less than the least budget",
		"1048577T": "more than any machine",
		"":         "want a size",
		"-1G":      "want a size",
		"4 cores":  "want a size",
		"1,5G":     "want a size",
	} {
		size, err := ParseSize(text)
		if err != nil {
			if !strings.Contains(err.Error(), want) {
				t.Errorf("%q: got %v, want %s", text, err, want)
			}
			continue
		}
		if got := formatSize(size); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestBudgetFollowsTheLimits(t *testing.T) {
	const none = unlimited
	for _, c := range []struct {
		limits      // of the machine, the container, the runtime and the process
		asked, want uint64
	}{
		{limits{none, none, none, none}, 0, 8 * gib},
		{limits{96 * gib, none, none, none}, 0, 32 * gib},
		{limits{16 * gib, none, none, none}, 0, 8 * gib},
		{limits{4 * gib, none, none, none}, 0, 3 * gib},
		{limits{16 * gib, 1 * gib, none, none}, 0, 768 * mib},
		{limits{16 * gib, none, 500 * mib, none}, 0, 500 * mib},
		{limits{16 * gib, none, none, 400 * mib}, 0, 300 * mib},
		{limits{16 * gib, none, none, 1 * mib}, 0, 32 * mib},
		{limits{4 * gib, 1 * gib, 500 * mib, none}, 12 * gib, 12 * gib},
		{limits{4 * gib, none, none, 400 * mib}, 12 * gib, 300 * mib},
	} {
		if got := c.budget(c.asked); got != c.want {
			t.Errorf("%+v: got %s, want %s", c, formatSize(got), formatSize(c.want))
		}
	}
}

// holding runs do while the program holds a share of a budget of 200 MiB, in percent.
func holding(percent uint64, do func()) {
	runtime.GC()
	load := make([]byte, share(percent)-held())
	runtime.GC()
	do()
	runtime.KeepAlive(load)
}

func TestMarksOnTheBudget(t *testing.T) {
	SetBudget(200 * mib)
	defer SetBudget(0)
	for _, c := range []struct {
		began, now   uint64 // the percent that is held at the run's first check, and at its later ones
		runs, claims bool   // whether the run may go on, and whether a claim is granted
	}{
		{10, 78, true, true},
		{10, 84, true, true}, // it may be garbage, and is not worth a look yet
		{10, 88, false, true},
		{88, 89, true, true}, // a small run after one that had to end
		{88, 94, false, true},
		{97, 97, false, true},
		{10, 108, false, true},
		{10, 112, false, false},
	} {
		t.Run(fmt.Sprintf("from %d to %d percent", c.began, c.now), func(t *testing.T) {
			var meter Meter
			holding(c.began, func() { _ = meter.Check() }) // the next checks decide
			holding(c.now, func() {
				runErr := checkUntilItLooks(&meter)
				runs := runErr == nil
				otherErr := !runs && !errors.Is(runErr, ErrSpent)
				if runs != c.runs || otherErr {
					t.Errorf("the run gets %.100v", runErr)
				}

				claimErr := Claim(0)
				claims := claimErr == nil
				if claims != c.claims {
					t.Errorf("a claim gets %v", claimErr)
				}

				tight := Tight()
				holdsLess := Holds(share(c.now - 2))
				holdsMore := Holds(share(c.now + 2))
				if tight != (c.now > 80) || !holdsLess || holdsMore {
					t.Errorf("it holds %s, and that is tight: %t", formatSize(held()), tight)
				}
			})
		})
	}
}

// checkUntilItLooks checks a meter so often that it has to look at the heap, and returns all its errors.
func checkUntilItLooks(meter *Meter) (err error) {
	for range 512 {
		err = errors.Join(meter.Check(), err)
	}
	return err
}

func TestGarbageDoesNotCount(t *testing.T) {
	SetBudget(200 * mib)
	defer SetBudget(0)
	holding(130, func() {})
	if err := Claim(100 * mib); err != nil {
		t.Error(err)
	}
	if err := Claim(230 * mib); !errors.Is(err, ErrSpent) || errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v for more than the budget", err)
	}
}
