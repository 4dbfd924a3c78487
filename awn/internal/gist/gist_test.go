package gist

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"awndb/awn/value"
)

var (
	a, b       = value.Addr(0, "A"), value.Addr(1, "B")
	ping, pong = &value.Tag{Name: "ping"}, &value.Tag{Name: "pong", Rank: 1}
)

func integers(from, to int64) (all []value.Value) {
	for n := from; n <= to; n++ {
		all = append(all, value.Int(n))
	}
	return all
}

func row(key ...value.Value) value.Value { return value.Tuple(append(key, integers(1, 4)...)...) }

func TestOf(t *testing.T) {
	var rows []value.Value
	for i := range 50 {
		rows = append(rows, row(value.Addr(i, fmt.Sprint("n", i))))
	}
	for want, v := range map[string]value.Value{
		"undefined":                           {},
		"{(A, …), (B, …)}":                    value.Set(row(a), row(b)),
		"{(A, A, …), (A, B, …)}":              value.Set(row(a, a), row(a, b)),
		"{(A, 1), (B, 1)}":                    value.Set(value.Tuple(a, value.Int(1)), value.Tuple(b, value.Int(1))),
		"[1, 2, 3, 4, 5, 6, 7, …33 more, 41]": value.List(integers(1, 41)...),
		"ping(A, {1, 2})":                     value.Data(ping, a, value.Set(integers(1, 2)...)),
		"ping(A, …, B)":                       value.Data(ping, a, value.Set(integers(1, 20)...), value.List(), b),
		"[[[[…]]]]":                           value.List(value.List(value.List(value.List(a)))),
		`"` + strings.Repeat("é", 59) + "…":   value.Text(strings.Repeat("é", 200)),
	} {
		if got := Of(v); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
	if got := Of(value.Set(rows...)); !strings.HasPrefix(got, "{(n0, …), ") || !strings.Contains(got, "…42 more") {
		t.Errorf("got %s", got)
	}
	for text, want := range map[string]string{"(A, B)": "A, B", "[1, 2…": "1, 2…", "A": "A"} {
		if got := Inside(text); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

func TestContrast(t *testing.T) {
	text := func(middle string) value.Value {
		return value.Text(strings.Repeat("é", 100) + "x" + middle + strings.Repeat("y", 40))
	}
	tail := strings.Repeat("y", 29)
	deep := func(v value.Value) value.Value { return value.List(value.List(value.List(v))) }
	for _, c := range []struct {
		values []value.Value
		want   []string
	}{
		{[]value.Value{text("1"), text("2")}, []string{
			`…"\u00e9\u00e9\u00e9\u00e9\u00e9x1` + tail + `"…`, `…"\u00e9\u00e9\u00e9\u00e9\u00e9x2` + tail + `"…`,
		}},
		{
			[]value.Value{value.Text(strings.Repeat("y", 130)), value.Text(strings.Repeat("y", 131))},
			[]string{`…"yyyyyyyyyy"`, `…"yyyyyyyyyyy"`},
		},
		{
			[]value.Value{deep(value.Tuple(a, b, a, a)), deep(value.Tuple(a, b, a, b))},
			[]string{"[[[(A, B, A, A)]]]", "[[[(A, B, A, B)]]]"},
		},
		{
			[]value.Value{value.Tuple(a, b, deep(a)), value.Tuple(a, b, deep(b))},
			[]string{"(A, …, [[[A]]])", "(A, …, [[[B]]])"},
		},
		{[]value.Value{a, a, b}, []string{"A", "A", "B"}},
	} {
		if got := Contrast(Of, c.values...); !slices.Equal(got, c.want) {
			t.Errorf("got %s, want %s", got, c.want)
		}
	}
	same := func(value.Value) string { return "x" }
	if got := Contrast(same, value.Data(ping, a), value.Data(pong, a)); got[0] != "ping(A)" || got[1] != "pong(A)" {
		t.Errorf("got %s", got)
	}
}

// variant returns one of many values of one type that differ in few places.
func variant(t *rapid.T) value.Value {
	numbers := integers(1, rapid.Int64Range(49, 50).Draw(t, "length"))
	place := rapid.IntRange(20, 22).Draw(t, "place")
	numbers[place] = value.Int(rapid.Int64Range(-1, 0).Draw(t, "number"))
	tag := rapid.SampledFrom([]*value.Tag{ping, pong}).Draw(t, "tag")
	return value.List(value.Data(tag, a, value.List(numbers...), value.Set(numbers...)), value.Data(ping, b))
}

func TestValuesReadAlikeOnlyIfTheyAreEqual(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		values := rapid.SliceOfN(rapid.Custom(variant), 2, 6).Draw(t, "values")
		texts := Contrast(Of, values...)
		for i, v := range values {
			if texts[i] != v.String() && !strings.Contains(texts[i], "…") {
				t.Fatalf("%s looks whole", texts[i])
			}
			readAlike := texts[i] == texts[0]
			equal := value.Equal(v, values[0])
			if readAlike != equal {
				t.Fatalf("%s\nand %s\nread %s\nand %s", v, values[0], texts[i], texts[0])
			}
		}
	})
}

// Rows that are not shown need not have keys of their own.
func TestOnlyTheRowsThatAreShownDecideHowTheyRead(t *testing.T) {
	var rows []value.Value
	for i := range 50 {
		rows = append(rows, row(value.Addr(i, fmt.Sprint("n", i))))
	}
	twin := value.Tuple(append([]value.Value{rows[45].Key()}, integers(2, 5)...)...)
	if got := Of(value.Set(append(rows, twin)...)); !strings.HasPrefix(got, "{(n0, …), (n1, …)") {
		t.Errorf("got %s", got)
	}
}
