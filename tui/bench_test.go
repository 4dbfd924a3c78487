package tui

import (
	"testing"
	"time"

	"github.com/muesli/termenv"

	"awndb/awn/memory"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/pane"
)

// BenchmarkKeyToFrame presses keys at the end of 150 ticks on a 10×10 grid, at 160×48.
func BenchmarkKeyToFrame(b *testing.B) {
	memory.Prepare()
	a := start(b, "grid:10x10", 160, 48)
	a.palette = canvas.NewPalette(termenv.ANSI256)
	a.typeIn(":tick 150<enter>")
	press := func(name, setup string, keys ...string) {
		b.Run(name, func(b *testing.B) {
			a.typeIn(":goto end<enter>" + setup)
			var worst time.Duration
			for i := 0; b.Loop(); i++ {
				before := b.Elapsed()
				a.typeIn(keys[i%len(keys)])
				worst = max(worst, b.Elapsed()-before)
			}
			b.ReportMetric(worst.Seconds()*1000, "ms-worst")
		})
	}
	for _, p := range pane.Table() {
		press("scroll "+p.Name, p.Key, "k", "k", "j")
	}
	press("next node", "3", "]")
	press("rewind", "1", "<left>")
	press("step", "1", "<space>")
}
