package tui

import (
	"cmp"
	"fmt"
	"html"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/muesli/termenv"

	"awndb/tui/internal/canvas"
)

// TestPicture makes the README's picture from the screen.
func TestPicture(t *testing.T) {
	const width, height = 104, 29
	a := start(t, "tour-bug", width, height)
	a.palette = colours
	screen := a.typeIn("}}}")
	compareFile(t, "../docs/screen.svg", asSVG(screen, width, height))
}

// The picture's cells in pixels, and its colours.
const (
	cellWidth, cellHeight = 9, 18
	padding               = 12
	paper, ink            = "#fdfdfb", "#24292f"
)

// A pen is the style in which a terminal writes.
type pen struct {
	colour        string
	bold, reverse bool
}

// obey changes the pen as the parameters of a control sequence say.
func (p *pen) obey(parameters string) {
	codes := strings.Split(parameters, ";")
	for i := 0; i < len(codes); i++ {
		switch codes[i] {
		case "", "0":
			*p = pen{}
		case "1":
			p.bold = true
		case "7":
			p.reverse = true
		case "38": // then 5, and the number of a colour
			i += 2
			p.colour = termenv.ConvertToRGB(termenv.ANSI256Color(must(strconv.Atoi(codes[i])))).Hex()
		}
	}
}

var sequenceOrText = regexp.MustCompile(`\x1b\[([\d;]*)m|[^\x1b]+`)

func asSVG(screen string, width, height int) string {
	var b strings.Builder
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 %d %d" font-size="15" `+
		`font-family="'DejaVu Sans Mono', Menlo, Consolas, monospace">`+"\n", width*cellWidth+2*padding, height*cellHeight+2*padding)
	fmt.Fprintf(&b, `<rect width="100%%" height="100%%" rx="8" fill="%s"/>`+"\n", paper)
	for y, line := range strings.Split(strings.TrimSuffix(screen, "\n"), "\n") {
		var p pen
		x := 0
		for _, part := range sequenceOrText.FindAllStringSubmatch(line, -1) {
			if strings.HasPrefix(part[0], "\x1b") {
				p.obey(part[1])
				continue
			}
			p.write(&b, x, y, part[0])
			x += canvas.Width(part[0])
		}
	}
	return b.String() + "</svg>\n"
}

var word = regexp.MustCompile(`\S+`)

// write puts each word in its cells, so that no font can shift the columns.
func (p pen) write(b *strings.Builder, x, y int, text string) {
	top := padding + y*cellHeight
	colour := cmp.Or(p.colour, ink)
	if p.reverse {
		fmt.Fprintf(b, `<rect x="%d" y="%d" width="%d" height="%d" fill="%s"/>`+"\n",
			padding+x*cellWidth, top, canvas.Width(text)*cellWidth, cellHeight, colour)
		colour = paper
	}
	weight := ""
	if p.bold {
		weight = ` font-weight="bold"`
	}
	for _, at := range word.FindAllStringIndex(text, -1) {
		left, w := x+canvas.Width(text[:at[0]]), text[at[0]:at[1]]
		fmt.Fprintf(b, `<text x="%d" y="%d" textLength="%d" fill="%s"%s>%s</text>`+"\n",
			padding+left*cellWidth, top+cellHeight*3/4, canvas.Width(w)*cellWidth, colour, weight, html.EscapeString(w))
	}
}
