package shape

import (
	"fmt"
	"slices"
	"testing"
)

func never() bool { return false }

// The first row is the number of connected graphs, sequence A001349 of the OEIS.
func TestTheNumbersOfShapes(t *testing.T) {
	for kind, want := range map[Kind][]int{
		{Metrics: 1}:           {2: 1, 2, 6, 21, 112, 853},
		{Metrics: 2}:           {2: 3, 26, 749},
		{Named: 3, Metrics: 1}: {3: 4, 38, 402},
	} {
		got := make([]int, len(want))
		for _, s := range kind.UpTo(len(want)-1, never) {
			got[s.Nodes]++
		}
		if !slices.Equal(got, want) {
			t.Errorf("%+v: got %v by nodes, want %v", kind, got, want)
		}
	}
}

func TestCountingAgreesWithListing(t *testing.T) {
	for metrics, most := range map[int]int{1: 5, 2: 4, 3: 3} {
		for named := range most + 1 {
			kind := Kind{named, metrics}
			if listed, counted := len(kind.UpTo(most, never)), kind.Count(most); counted.Int64() != int64(listed) {
				t.Errorf("%+v: listed %d, counted %d", kind, listed, counted)
			}
		}
	}
	if got := (Kind{Metrics: 1}).Count(10); got.Int64() != 1+2+6+21+112+853+11117+261080+11716571 {
		t.Errorf("counted %d of up to ten nodes", got)
	}
}

func TestTheSmallestComeFirst(t *testing.T) {
	var got []string
	for _, s := range (Kind{Named: 1, Metrics: 2}).UpTo(3, never)[:6] {
		metrics := []int{s.Metric(0, 1), s.Metric(1, 0)}
		if s.Nodes > 2 {
			metrics = append(metrics, s.Metric(0, 2), s.Metric(1, 2))
		}
		got = append(got, fmt.Sprint(metrics))
	}
	want := []string{"[1 1]", "[2 1]", "[1 2]", "[2 2]", "[1 1 1 0]", "[1 1 0 1]"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
