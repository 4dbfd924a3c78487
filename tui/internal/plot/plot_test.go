package plot

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"awndb/tui/internal/canvas"
)

// pictureOf returns the picture of nodes A, B and so on, with links that have a metric each way.
func pictureOf(nodes int, metrics map[link]int64) *Picture {
	neighbours := make([][]int, nodes)
	for a := range nodes {
		for b := range nodes {
			if metrics[linkOf(a, b)] > 0 {
				neighbours[a] = append(neighbours[a], b)
			}
		}
	}
	return &Picture{
		Neighbours: neighbours,
		Places:     Embed(neighbours),
		Name:       func(node int) canvas.Span { return canvas.Bold.Of(string(rune('A' + node))) },
		Sending:    func(int) bool { return false },
		Metric:     func(from, to int) int64 { return metrics[linkOf(from, to)] },
	}
}

func text(lines []canvas.Line) string {
	var rows []string
	for _, line := range lines {
		rows = append(rows, strings.TrimRight(line.String(), " "))
	}
	return strings.Join(rows, "\n")
}

func hiddenIn(drawing, what string) (n int) {
	fmt.Sscan(regexp.MustCompile(`\d+ hidden \(`+what).FindString(drawing), &n)
	return n
}

func TestWhatIsNotDrawnIsCounted(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		nodes := rapid.IntRange(1, 12).Draw(t, "nodes")
		anyNode := rapid.IntRange(0, nodes-1)
		metrics := map[link]int64{}
		for i := range rapid.IntRange(0, 16).Draw(t, "links") {
			if a, b := anyNode.Draw(t, "a"), anyNode.Draw(t, "b"); a != b {
				metrics[linkOf(a, b)] = int64(700 + i) // each of its own, and unlike any count
			}
		}
		p := pictureOf(nodes, metrics)
		p.Selected = anyNode.Draw(t, "selected")
		height := rapid.IntRange(1, 15).Draw(t, "height")
		lines := p.Draw(rapid.IntRange(15, 70).Draw(t, "width"), height)
		drawing := text(lines)

		shows := func(node int) bool { return strings.Contains(drawing, p.Name(node).Text) }
		missingNodes, missingMetrics := 0, 0
		for node := range nodes {
			if !shows(node) {
				missingNodes++
			}
		}
		for l, metric := range metrics {
			if shows(l[0]) && shows(l[1]) && !strings.Contains(drawing, fmt.Sprint(metric)) {
				missingMetrics++
			}
		}
		wrongCounts := hiddenIn(drawing, "nodes") != missingNodes || hiddenIn(drawing, "metrics") != missingMetrics
		if wrongCounts || len(lines) > height || height > 1 && !shows(p.Selected) {
			t.Fatalf("%d nodes and %d metrics are missing from\n%s", missingNodes, missingMetrics, drawing)
		}
	})
}

func TestPathsAreDrawnAlongTheLinks(t *testing.T) {
	square := map[link]int64{{0, 1}: 1, {0, 2}: 2, {1, 3}: 3, {2, 3}: 4}
	for _, c := range []struct {
		path, best []int
		want       string
	}{
		{[]int{0, 2, 3}, []int{0, 1, 3}, "(A)┄┄1┄› B\n ⇓2      ⇣3\n C ══4═» D"},
		{[]int{0, 1, 0}, nil, "(A)↺═1═» B\n │2      │3\n C ──4── D"},
		{[]int{0, 2, 3, 1, 0}, nil, "(A)↺═1══ B\n ⇓2      ⇑3\n C ══4═» D"},
	} {
		p := pictureOf(4, square)
		p.Path, p.Best = c.path, c.best
		if got := text(p.Draw(11, 3)); got != c.want {
			t.Errorf("the path %v is drawn as\n%s", c.path, got)
		}
	}
}

func TestASeriesKeepsItsPeaksAndMarksInfinity(t *testing.T) {
	s := Series{End: 99, Samples: []Sample{{0, 0}, {31, 9}, {32, 0}, {60, math.Inf(1)}, {80, math.NaN()}}}
	want := []string{"9│   █  ↑↑", " │   █", "0│▁▁▁█▁▁", "  t0 ▲   t99"}
	if got := strings.Split(text(s.Draw(12, 1)), "\n"); !slices.Equal(got, want) {
		t.Errorf("got\n%s", strings.Join(got, "\n"))
	}
	if lines := (Series{Samples: []Sample{{0, math.Inf(1)}}}).Draw(12, 0); lines != nil {
		t.Errorf("with no finite number, got\n%s", text(lines))
	}
}
