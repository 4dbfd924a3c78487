package awn_test

import (
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/value"
)

// Two runs lead to equal states only if nothing at all differs.
func TestWhatTellsStatesApart(t *testing.T) {
	const model = `TYPES: MSG = m(Int) | newpkt(DATA, IP)
VARIABLES: x, k: Int; ds: Pow(IP); msg: MSG
proc P(x) :=
    [k in 0..1] P(k)
  + [true] IDLE(x)
  + [true] IDLE(x + 0)
  + [true] OTHER(x)
  + [k in 0..1 & ds subset nodes] SEND(k, ds)
proc SEND(k, ds) := groupcast(ds, m(k)). IDLE(0)
  + [true] groupcast({}, m(0)). IDLE(0)
proc IDLE(x) := receive(msg). IDLE(x) + [false] IDLE(x)
proc OTHER(x) := [false] OTHER(x)
NODE: P(0)`
	s := started(t, model, "A-B; LG = 3")
	after := func(run string) *awn.State {
		s.Reset(s.Start)
		for line := range strings.SplitSeq("guard B P:2; "+run, "; ") {
			if err := s.do("take", line); err != nil {
				t.Fatalf("%s: %v", line, err)
			}
		}
		return s.Freeze()
	}
	const send = "guard A P:5 = (0, {B}); transmit A SEND:1"
	for _, c := range []struct {
		a, b  string
		equal bool
	}{
		{"guard A P:2", "guard A P:3", true},
		{"guard A P:1 = 1; guard A P:1 = 0", "guard A P:1 = 0", true},
		{"guard A P:2", "guard A P:4", false},
		{"guard A P:1 = 1", "guard A P:1 = 0", false},
		{"guard A P:2", "guard A P:2; tick", false},
		{"guard A P:2; disconnect A B; connect A B", "guard A P:2", true},
		{"guard A P:2; disconnect A B", "guard A P:2", false},
		{"guard A P:2; connect A B 2", "guard A P:2; connect A B 3", false},
		{send, send, true},
		{send + "; tick = {A}; tick", send + "; tick; tick = {A}", true},
		{send + "; tick = {A}", send + "; tick", false},
		{send + "; disconnect A B; tick; connect A B", send + "; tick", false},
	} {
		a, b := after(c.a), after(c.b)
		if a.Equal(b) != c.equal || b.Equal(a) != c.equal {
			t.Errorf("%s\n%s\nare equal: %t, want %t", c.a, c.b, a.Equal(b), c.equal)
		}
		if c.equal && a.Hash() != b.Hash() {
			t.Errorf("%s\n%s\nhave different hashes", c.a, c.b)
		}
	}

	// What is being sent is all that differs here, which no two runs of this model bring about.
	base := after(send)
	for name, change := range map[string]func(*awn.Proc){
		"nothing":     func(p *awn.Proc) { p.Sending = nil },
		"the message": func(p *awn.Proc) { p.Sending.Msg = value.Int(0) },
		"the ticks":   func(p *awn.Proc) { p.Sending.Left++ },
		"the delay":   func(p *awn.Proc) { p.Sending.Extra++ },
	} {
		other := after(send)
		change(other.Proc(0, 0))
		if base.Equal(other) || other.Equal(base) {
			t.Errorf("%s makes no difference", name)
		}
	}
}

func TestAPickIsWrittenAsAChangeOnlyIfThatIsShorter(t *testing.T) {
	s := started(t, "VARIABLES: s: Pow(Int)\nproc P() := [s = {}] P()\nNODE: P()", "A")
	hundredFrom := func(first int64) value.Value {
		var members []value.Value
		for n := range int64(100) {
			members = append(members, value.Int(first+n))
		}
		return value.Set(members...)
	}
	step, _ := s.First()
	step.Pick = hundredFrom(0)
	for first, asChange := range map[int64]bool{1: true, 500: false} {
		text := string(s.AppendStep(nil, step, hundredFrom(first)))
		if strings.Contains(text, "as before") != asChange {
			t.Errorf("after a set from %d: %.80s", first, text)
		}
	}
}
