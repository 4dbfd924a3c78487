package syntax

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const editors = "../../../docs/editors/"

// A grammar is what an editor highlights.
type grammar struct {
	words     []string
	operators []string // the characters that they are made of
}

func TestEditorsKnowTheScannersWords(t *testing.T) {
	grammars := map[string]grammar{"Vim": vimGrammar(t), "TextMate": textMateGrammar(t)}
	for editor, g := range grammars {
		t.Run(editor, func(t *testing.T) {
			wantSame(t, g.words, scannerWords())
			wantSame(t, g.operators, operatorCharacters())
		})
	}
}

// The parser writes out most words where it looks for them, so the tables could fall behind it.
func TestTablesHaveTheParsersWords(t *testing.T) {
	lookout := regexp.MustCompile(`\.(?:is|isAny|accept|expect)\((?:"[^"]*"(?:, )?)+\)`)
	quotedWord := regexp.MustCompile(`"(\pL+)"`)
	known := append(scannerWords(), "x", "awn") // in "A x B" and "include a.awn"; elsewhere they are common names

	files, _ := filepath.Glob("*.go") // the pattern is well formed
	var sought []string
	for _, file := range files {
		for _, call := range lookout.FindAllString(readFile(t, file), -1) {
			sought = append(sought, captured(quotedWord, call)...)
		}
	}
	if !slices.Contains(sought, "then") {
		t.Fatalf("the parser's words are no longer found in its text; found only %q", sought)
	}
	for _, w := range without(sought, known) {
		t.Errorf("the parser looks for %q, which keywords lacks", w)
	}
}

// scannerWords returns every word that classOf can take for more than a name, and the signs for such words.
func scannerWords() []string {
	words := slices.Concat(keywords, literalWords, lambdaWords, blocks)
	words = slices.AppendSeq(words, maps.Keys(spelled))
	words = slices.AppendSeq(words, maps.Keys(actions))
	for sign := range signs {
		words = append(words, string(sign))
	}
	return words
}

// operatorCharacters returns those of all symbols, but for brackets and punctuation.
func operatorCharacters() (characters []string) {
	for spelling, text := range symbols {
		t := token{kind: symbol, text: text}
		if t.bracket() == 0 && !t.isAny(",", ";", ".", "..") {
			characters = append(characters, strings.Split(spelling, "")...)
		}
	}
	return characters
}

func vimGrammar(t *testing.T) (g grammar) {
	group := regexp.MustCompile(`\\\((.*?)\\\)`)
	for line := range strings.Lines(readFile(t, editors+"vim/syntax/awn.vim")) {
		fields := strings.Fields(line)
		if len(fields) < 4 || !strings.HasPrefix(fields[0], "syn") {
			continue
		}
		kind, name, rest := fields[1], fields[2], fields[3:]
		switch {
		case kind == "keyword":
			g.words = append(g.words, rest...)
		case name == "awnOperator":
			g.operators = append(g.operators, firstClass(line)...)
		}
		for _, alternatives := range captured(group, line) {
			g.words = append(g.words, strings.Split(alternatives, `\|`)...)
		}
	}
	return g
}

func textMateGrammar(t *testing.T) (g grammar) {
	var file struct {
		Patterns []struct{ Name, Match string }
	}
	text := readFile(t, editors+"vscode/awn.tmLanguage.json")
	if err := json.Unmarshal([]byte(text), &file); err != nil {
		t.Fatal(err)
	}
	group := regexp.MustCompile(`\(([^?()\[\]]+)\)`) // one that captures, and has no class in it
	for _, rule := range file.Patterns {
		if rule.Name == "keyword.operator.awn" {
			g.operators = append(g.operators, firstClass(rule.Match)...)
		}
		for _, alternatives := range captured(group, rule.Match) {
			g.words = append(g.words, strings.Split(alternatives, "|")...)
		}
	}
	return g
}

// firstClass returns the characters between the first square brackets of a pattern.
func firstClass(pattern string) []string {
	_, rest, _ := strings.Cut(pattern, "[")
	class, _, _ := strings.Cut(rest, "]")
	return strings.Split(class, "")
}

// captured returns the first group of each match.
func captured(pattern *regexp.Regexp, text string) (groups []string) {
	for _, match := range pattern.FindAllStringSubmatch(text, -1) {
		groups = append(groups, match[1])
	}
	return groups
}

func wantSame(t *testing.T, highlighted, scanned []string) {
	t.Helper()
	for _, w := range without(scanned, highlighted) {
		t.Errorf("the scanner knows %q, which is not highlighted", w)
	}
	for _, w := range without(highlighted, scanned) {
		t.Errorf("%q is highlighted, but the scanner does not know it", w)
	}
}

// without returns the members of a list that another lacks, once each and in order.
func without(list, other []string) []string {
	rest := slices.DeleteFunc(slices.Clone(list), func(s string) bool { return slices.Contains(other, s) })
	slices.Sort(rest)
	return slices.Compact(rest)
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}
