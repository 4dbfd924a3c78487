package canvas

import (
	"io"
	"strings"

	"github.com/charmbracelet/lipgloss"
	"github.com/muesli/termenv"
)

// A Style says what text is for. None is the only sign of its meaning.
type Style uint8

// The styles.
const (
	Plain Style = iota
	Dim
	Bold
	Accent
	Good
	Bad
	Changed
	Selected
	styles
)

// A Palette holds the control sequences of the styles. The zero Palette has none.
type Palette [styles]struct{ on, off string }

// NewPalette returns styles for a terminal with those colours. They are mid-tones,
// which read on light and dark backgrounds alike, so nobody has to ask which it is.
// Without colours, bold and reverse remain.
func NewPalette(colours termenv.Profile) *Palette {
	r := lipgloss.NewRenderer(io.Discard)
	r.SetColorProfile(min(colours, termenv.ANSI))
	tinted := func(of256, of16 string) lipgloss.Style {
		if colours == termenv.Ascii {
			return r.NewStyle()
		}
		return r.NewStyle().Foreground(lipgloss.CompleteColor{TrueColor: of256, ANSI256: of256, ANSI: of16})
	}
	var p Palette
	for style, s := range map[Style]lipgloss.Style{
		Dim:      tinted("244", "").Faint(colours >= termenv.ANSI),
		Bold:     r.NewStyle().Bold(true),
		Selected: r.NewStyle().Reverse(true),
		Accent:   tinted("32", "6").Bold(true),
		Good:     tinted("28", "2").Bold(true),
		Bad:      tinted("160", "1").Bold(true),
		Changed:  tinted("166", "5").Bold(true),
	} {
		p[style].on, p[style].off, _ = strings.Cut(s.Render("x"), "x")
	}
	return &p
}
