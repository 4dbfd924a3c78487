package list

import (
	"fmt"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"awndb/tui/internal/canvas"
)

// numbers returns a list of "row 0", "row 1" and so on, which counts the rows that it is asked for.
func numbers(n int, asked *int) List {
	return List{
		Len: n,
		Row: func(i int) Row {
			*asked++
			return Row{Line: canvas.Line{canvas.Plain.F("row %d", i)}}
		},
		Head: []canvas.Line{{canvas.Plain.Of("head")}},
		Foot: func(cursor int) []canvas.Line { return []canvas.Line{{canvas.Plain.F("foot %d", cursor)}} },
	}
}

func drawn(w *Window, height int) (string, Overflow) {
	c := canvas.New(16, height)
	w.Resize(c.Rect, false)
	overflow := w.Draw(c, c.Rect, Pointer)
	return c.Render(canvas.Unstyled()), overflow
}

func TestAWindowAsksOnlyForWhatItShows(t *testing.T) {
	asked := 0
	l := numbers(1_000_000, &asked)
	l.Home = 500
	got, overflow := drawn(NewWindow(func(Look) List { return l }), 5)
	const want = " head\n row 499\n▸row 500\n row 501\n foot 500"
	if got != want || overflow != (Overflow{Above: 499, Below: 999_498}) || asked != 5 {
		t.Errorf("it has asked for %d rows, hides %+v, and shows\n%s", asked, overflow, got)
	}
}

func TestAFilterKeepsTheCursorNearHome(t *testing.T) {
	l := numbers(30, new(int))
	l.Home = 20
	w := NewWindow(func(Look) List { return l })
	w.SetFilter("7")
	if got, _ := drawn(w, 5); got != " head\n row 7\n▸row 17\n row 27\n foot 17" {
		t.Errorf("it shows\n%s", got)
	}
	w.SetFilter("none")
	if got, _ := drawn(w, 3); got != " head\n nothing matche…\n" {
		t.Errorf("with no match it shows\n%s", got)
	}
}

func TestTheCursorIsAlwaysInSight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(1, 40).Draw(t, "rows")
		w := NewWindow(func(Look) List { return numbers(n, new(int)) })
		cursor := 0
		for _, by := range rapid.SliceOfN(rapid.IntRange(-50, 50), 1, 8).Draw(t, "moves") {
			w.Move(by)
			cursor = canvas.Clamp(cursor+by, 0, n-1)
			got, overflow := drawn(w, rapid.IntRange(2, 12).Draw(t, "height"))
			shown := strings.Count(got, "row")
			if !strings.Contains(got+"\n", fmt.Sprintf("▸row %d\n", cursor)) || overflow.Above+shown+overflow.Below != n {
				t.Fatalf("with the cursor on %d of %d, it hides %+v and shows\n%s", cursor, n, overflow, got)
			}
		}
	})
}

// parts returns two parts of ten rows each. The first row of each is its heading.
func parts(Look) List {
	var rows []Row
	for _, name := range []string{"a", "b"} {
		heading := []canvas.Line{{canvas.Plain.Of("part " + name)}}
		rows = append(rows, Row{Line: heading[0], Heading: heading})
		for i := 1; i < 10; i++ {
			text := fmt.Sprint(name, i)
			rows = append(rows, Row{Name: text, Line: canvas.Line{canvas.Plain.Of(text)}, Heading: heading})
		}
	}
	return List{}.Of(rows...)
}

func TestAHeadingStaysInSightWithItsPart(t *testing.T) {
	w := NewWindow(parts)
	for _, c := range []struct{ selected, want string }{
		{"a1", " part a\n▸a1\n a2"},
		{"a6", " part a\n▸a6\n a7"},
		{"b1", " part b\n▸b1\n b2"},
		{"b9", " part b\n b8\n▸b9"},
	} {
		w.Select(c.selected)
		if got, _ := drawn(w, 3); got != c.want {
			t.Errorf("with %s selected:\n%s", c.selected, got)
		}
	}
}

func TestTheCursorKeepsItsRowWhenTheLayoutChanges(t *testing.T) {
	w := NewWindow(func(look Look) List {
		return parts(look).Where(func(i int) bool { return look.Focused || i%2 == 1 })
	})
	w.Select("a7")
	drawn(w, 5)
	w.SetFocused(true)
	if got := w.Current().Name; got != "a7" {
		t.Errorf("the cursor is on %q", got)
	}
}
