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
	Keyword // of the model language
	Defined // a name that the model defines
	Literal
	styles
)

// A Palette says how each style looks.
type Palette [styles]look

type look struct {
	style   lipgloss.Style
	on, off string // the control sequences that it puts around a text
}

// NewPalette returns styles for a terminal with those colours. They are mid-tones,
// which read on light and dark backgrounds alike, so nobody has to ask which it is.
// Without colours, bold, faint and reverse remain, and defined names are underlined.
func NewPalette(colours termenv.Profile) *Palette {
	profile := colours
	if colours == termenv.Ascii { // under that, Lip Gloss would drop bold and reverse too
		profile = termenv.ANSI
	}
	plain := plainStyle(profile)
	tinted := func(of256, of16 string) lipgloss.Style {
		if colours == termenv.Ascii {
			return plain
		}
		return plain.Foreground(lipgloss.CompleteColor{TrueColor: of256, ANSI256: of256, ANSI: of16})
	}
	hasGrey := colours == termenv.ANSI256 || colours == termenv.TrueColor
	return &Palette{
		Plain:    lookOf(plain),
		Dim:      lookOf(tinted("244", "").Faint(!hasGrey)),
		Bold:     lookOf(plain.Bold(true)),
		Selected: lookOf(plain.Reverse(true)),
		Accent:   lookOf(tinted("32", "6").Bold(true)),
		Good:     lookOf(tinted("28", "2").Bold(true)),
		Bad:      lookOf(tinted("160", "1").Bold(true)),
		Changed:  lookOf(tinted("166", "5").Bold(true)),
		Keyword:  lookOf(tinted("133", "5").Bold(true)),
		Defined:  lookOf(tinted("30", "6").Underline(colours == termenv.Ascii)),
		Literal:  lookOf(tinted("136", "3")),
	}
}

// Unstyled returns a palette that writes no control sequences at all.
func Unstyled() *Palette {
	var p Palette
	for style := range p {
		p[style] = lookOf(plainStyle(termenv.Ascii))
	}
	return &p
}

func plainStyle(profile termenv.Profile) lipgloss.Style {
	r := lipgloss.NewRenderer(io.Discard)
	r.SetColorProfile(profile)
	return r.NewStyle()
}

func lookOf(style lipgloss.Style) look {
	on, off, _ := strings.Cut(style.Render("x"), "x")
	return look{style, on, off}
}

// Gloss returns a style for the parts of the screen that Bubbles draws.
func (p *Palette) Gloss(s Style) lipgloss.Style { return p[s].style }
