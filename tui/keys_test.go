package tui

import (
	"slices"
	"strings"
	"testing"

	"awndb/tui/internal/command"
)

func TestNoKeyIsBoundTwice(t *testing.T) {
	bound := map[string]bool{}
	for _, g := range keyGroups() {
		for _, b := range g.bindings {
			for _, key := range b.keys {
				if bound[key] {
					t.Errorf("%q is bound twice; docs/screen.md lists the keys that are taken", key)
				}
				bound[key] = true
			}
		}
	}
}

func TestEveryKeyOfTheScreenIsInAGroup(t *testing.T) {
	for title := range screenKeys() {
		if !slices.ContainsFunc(command.Groups(), func(g command.Group) bool { return g.Title == title }) {
			t.Errorf("there is no group %s", title)
		}
	}
}

func TestTheFooterAlwaysOffersHelp(t *testing.T) {
	for width := len(" ? help"); width < 200; width++ {
		a := &app{width: width}
		f := a.footer()
		if f.width() > width || f.keyAt(f.width()-1) != "?" || f.keyAt(f.width()+1) != "" {
			t.Fatalf("in %d columns it is %v", width, f)
		}
	}
}

func TestALongLineScrollsWithItsCursor(t *testing.T) {
	a := start(t, "figure2", 40, 12)
	sees(t, a, ":print 1"+strings.Repeat(" + 22", 20)+" + 333", " :…", "22 + 333", "!print 1 +")
	sees(t, a, "<home>", ":print 1 + 22", "22 + 2…", "!333")
	sees(t, a, "<end><size 20 12>", "22 + 333")
	sees(t, a, "<enter>", "774")
}

func TestProgressHasABarIfItsEndIsKnown(t *testing.T) {
	j := &job{order: order{line: "tick 8"}}
	j.progress.Store(&command.Progress{Text: "time 2", Done: 2, Total: 8})
	for width, start := range map[int]string{80: "tick 8", 46: "tick"} {
		if got := j.status(width).Text; !strings.HasSuffix(got, " "+start+": time 2 ███░░░░░░░░░  25% · esc stops it") {
			t.Errorf("in %d columns: got %q", width, got)
		}
	}
}
