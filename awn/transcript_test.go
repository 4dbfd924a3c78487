package awn_test

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
)

var update = flag.Bool("update", false, "rewrite the transcripts with the replies that their commands get")

// A transcriptCase is a model, and commands with the replies that they should get.
type transcriptCase struct{ title, model, transcript string }

// transcriptCases splits a transcript file.
func transcriptCases(text string) (cases []transcriptCase) {
	sections := strings.Split("\n"+text, "\n=== ")
	for _, section := range sections[1:] {
		head, commands, _ := strings.Cut(section, "\n$ ")
		title, model, _ := strings.Cut(head, "\n")
		cases = append(cases, transcriptCase{title, model, "$ " + strings.TrimSpace(commands) + "\n"})
	}
	return cases
}

// A transcript file holds cases. Each has a line "=== title", a model, and then
// commands, which begin with "$ " and are followed by their replies. The model may
// include files from testdata. See session.do for the commands.
func TestTranscripts(t *testing.T) {
	for path, text := range testdata(t, "transcripts/*.txt") {
		var updated []string
		for _, c := range transcriptCases(text) {
			t.Run(filepath.Base(path)+"/"+c.title, func(t *testing.T) {
				got := play(c.model, c.transcript)
				updated = append(updated, fmt.Sprintf("=== %s\n%s\n%s", c.title, c.model, got))
				if got != c.transcript && !*update {
					t.Errorf("got\n%s\nwant\n%s", got, c.transcript)
				}
			})
		}
		if *update {
			if err := os.WriteFile(path, []byte(strings.Join(updated, "\n")), 0o666); err != nil {
				t.Fatal(err)
			}
		}
	}
}

// Every awn block of the reference is a model that checks, and every console block
// is a transcript about the model before it.
func TestReference(t *testing.T) {
	page, err := os.ReadFile("../docs/language.md")
	if err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```(awn|console)\n(.*?)```").FindAllStringSubmatch(string(page), -1)
	if blocks == nil {
		t.Fatal("the reference has no examples")
	}
	var model string
	for _, b := range blocks {
		language, text := b[1], b[2]
		if language == "awn" {
			model = text
			compiled, err := compile(model)
			if err != nil {
				t.Error(err)
			} else if warnings := compiled.Warnings(); len(warnings) > 0 {
				t.Error(warnings)
			}
			continue
		}
		want := consolePrompt.ReplaceAllLiteralString(text, "$ ")
		if got := play(model, want); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

var consolePrompt = regexp.MustCompile(`(?m)^> `)

// testdata returns the texts of the files that match a pattern, by their paths.
func testdata(t testing.TB, pattern string) map[string]string {
	paths, err := filepath.Glob("testdata/" + pattern)
	if err != nil || paths == nil {
		t.Fatalf("no files match %s", pattern)
	}
	texts := map[string]string{}
	for _, path := range paths {
		file, err := source.Read(path, source.MaxText)
		if err != nil {
			t.Fatal(err)
		}
		texts[path] = file.Text
	}
	return texts
}

var includesDraft = regexp.MustCompile(`(?m)^include (draft/.*)`)

// compile compiles a text, with the files of testdata/draft that its first lines include.
func compile(text string) (*awn.Model, error) {
	files := []*source.File{source.NewFile("model", text)}
	const searched = 200 // bytes; some texts have megabytes
	head := text[:min(len(text), searched)]
	for _, line := range includesDraft.FindAllStringSubmatch(head, -1) {
		included, err := awn.ReadFiles(os.DirFS("testdata"), line[1])
		if err != nil {
			return nil, err
		}
		files = append(files, included...)
	}
	return awn.Compile(files)
}

// play returns the commands of a transcript with the replies that they get.
func play(model, transcript string) string {
	compiled, err := compile(model)
	if err != nil {
		return "$ check\n" + err.Error() + "\n"
	}
	s := session{model: compiled}
	for line := range strings.Lines(transcript) {
		if command, ok := strings.CutPrefix(line, "$ "); ok {
			s.out.WriteString(line)
			verb, rest, _ := strings.Cut(strings.TrimSpace(command), " ")
			if err := s.do(verb, rest); err != nil {
				s.say("error:", source.Cause(err))
			}
		}
	}
	return s.out.String()
}
