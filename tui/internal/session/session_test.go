package session

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"awndb/awn/debug"
	"awndb/snapshots"
)

func open(t *testing.T, source string) *Session {
	t.Helper()
	w, err := snapshots.Open(t.Context(), source, snapshots.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return New(w)
}

// spelledOut has all that a change can touch.
func spelledOut(s *Session) string {
	v := s.View()
	text := fmt.Sprintln(v.Scenario.Name, v.Branch().ID, v.Branch().Len(), v.Cursor(), len(v.Branches()))
	return text + fmt.Sprintln(v.Net.Digest(v.Now()), v.Marks(), v.Stops(), v.Policy())
}

func change(t *testing.T, s *Session, do func(*Tx) error) Changes {
	t.Helper()
	changes, err := s.Change(do)
	if err != nil {
		t.Fatal(err)
	}
	return changes
}

func steps(t *testing.T, n int) func(*Tx) error {
	return func(tx *Tx) error {
		_, err := tx.Debug.Step(t.Context(), n)
		return err
	}
}

func TestAChangeThatFailsLeavesNoTrace(t *testing.T) {
	for want, fail := range map[string]func() error{
		"no luck":                             func() error { return errors.New("no luck") },
		"internal error, please report it: 7": func() error { panic(7) },
	} {
		s := open(t, "election")
		change(t, s, steps(t, 9))
		before := spelledOut(s)
		changes, err := s.Change(func(tx *Tx) error {
			tx.Debug.Policy = debug.Policy{Random: true, Seed: 3}
			tx.Debug.SetMark("here", "", "")
			rewound := tx.Debug.Goto(tx.View().Branch(), 2)
			forked := steps(t, 30)(tx)
			loaded := tx.Load(t.Context(), "figure2", snapshots.Options{})
			if err := errors.Join(rewound, forked, loaded); err != nil {
				t.Fatal(err)
			}
			return fail()
		})
		if err == nil || err.Error() != want || changes != (Changes{}) {
			t.Errorf("got %+v and %v, want %s", changes, err, want)
		}
		if after := spelledOut(s); after != before {
			t.Errorf("the session was\n%sand is\n%s", before, after)
		}
		if _, err := s.Change((*Tx).Revert); err == nil || !strings.Contains(err.Error(), "no session has been replaced") {
			t.Errorf("a load that was undone can be reverted: %v", err)
		}
	}
}

func TestChangesSayWhatDiffers(t *testing.T) {
	s := open(t, "election")
	for i, c := range []struct {
		do   func(*Tx) error
		want Changes
	}{
		{steps(t, 0), Changes{}},
		{steps(t, 1), Changes{Moved: true}},
		{func(tx *Tx) error { tx.Debug.SetMark("here", "", ""); return nil }, Changes{Annotated: true}},
		{func(tx *Tx) error { tx.Debug.Policy.Random = true; return nil }, Changes{Policy: true}},
		{func(tx *Tx) error { return tx.Reload(t.Context(), snapshots.Options{}) }, Changes{Replaced: Reloaded}},
		{func(tx *Tx) error { return tx.Load(t.Context(), "figure2", snapshots.Options{}) }, Changes{Replaced: Loaded}},
		{(*Tx).Revert, Changes{Replaced: Reverted}},
	} {
		if got := change(t, s, c.do); got != c.want {
			t.Errorf("change %d: got %+v, want %+v", i+1, got, c.want)
		}
	}
	if v := s.View(); v.Scenario.Name != "election" || v.Cursor() != 1 || !v.HasMark("here") {
		t.Errorf("revert has led to\n%s", spelledOut(s))
	}
}
