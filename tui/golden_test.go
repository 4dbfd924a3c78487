package tui

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/muesli/termenv"
	"github.com/rogpeppe/go-internal/txtar"

	"awndb/tui/internal/canvas"
)

// TestGolden plays each file in testdata. Its first line gives the source and the size. A
// section is named by what is typed, perhaps with " # " and a remark, and holds the screen
// after that; see withStyles for its margin. A section "file NAME" writes that file instead.
func TestGolden(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.txt")
	if len(paths) == 0 {
		t.Fatal("no golden screens")
	}
	for _, path := range paths {
		t.Run(filepath.Base(path), func(t *testing.T) {
			path := must(filepath.Abs(path))
			archive := must(txtar.ParseFile(path))
			t.Chdir(t.TempDir())
			playGolden(t, archive)
			compareFile(t, path, string(txtar.Format(archive)))
		})
	}
}

func playGolden(t *testing.T, archive *txtar.Archive) {
	var source string
	var width, height int
	must(fmt.Sscanf(string(archive.Comment), "%s %dx%d", &source, &width, &height))
	var a *app
	for i, section := range archive.Files {
		if name, isFile := strings.CutPrefix(section.Name, "file "); isFile {
			must(0, os.WriteFile(name, section.Data, 0o666))
			continue
		}
		if a == nil {
			a = start(t, source, width, height)
			a.palette = colours
		}
		keys, _, _ := strings.Cut(section.Name, " # ")
		screen := a.typeIn(keys)
		archive.Files[i].Data = []byte(withStyles(screen, a.width))
	}
}

var colours = canvas.NewPalette(termenv.ANSI256)

// styleLetters has a letter for the control sequence that begins each style.
var styleLetters = func() map[string]string {
	letters := map[string]string{}
	for letter, style := range map[string]canvas.Style{
		"d": canvas.Dim, "b": canvas.Bold, "a": canvas.Accent, "+": canvas.Good, "!": canvas.Bad, "~": canvas.Changed, "S": canvas.Selected,
		"k": canvas.Keyword, "n": canvas.Defined, "l": canvas.Literal,
	} {
		c := canvas.New(1, 1)
		c.Write(0, 0, style.Of("x"))
		letters[styling.FindString(c.Render(colours))] = letter
	}
	return letters
}()

// withStyles takes the control sequences out of a screen, and lists the styles of each line in a margin.
func withStyles(screen string, width int) string {
	var b strings.Builder
	for line := range strings.Lines(screen) {
		margin := ""
		for _, sequence := range styling.FindAllString(line, -1) {
			margin += styleLetters[sequence]
		}
		text := strings.TrimSuffix(styling.ReplaceAllString(line, ""), "\n")
		b.WriteString(strings.TrimRight(canvas.Fit(text, width)+"  "+margin, " ") + "\n")
	}
	return b.String()
}
