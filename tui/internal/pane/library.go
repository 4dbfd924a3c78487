package pane

import (
	"slices"
	"sort"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/tui/internal/canvas"
	"awndb/tui/internal/describe"
)

// A library knows the text of a model: its tokens, and what its names stand for. It reads them when first asked.
type library struct {
	net    *awn.Network
	named  map[string][]awn.Definition
	tokens map[*source.File][]awn.Token
}

// tokensIn returns the tokens that overlap a stretch of a file.
func (l *library) tokensIn(at source.Span) []awn.Token {
	if !slices.Contains(l.net.Files, at.File) { // it is a text that the user has typed
		return overlapping(l.net.Tokens(at.File), at)
	}
	if l.tokens == nil {
		l.tokens = map[*source.File][]awn.Token{}
	}
	if l.tokens[at.File] == nil {
		l.tokens[at.File] = l.net.Tokens(at.File)
	}
	return overlapping(l.tokens[at.File], at)
}

func overlapping(all []awn.Token, at source.Span) []awn.Token {
	first := sort.Search(len(all), func(i int) bool { return all[i].At.End > at.Start })
	end := sort.Search(len(all), func(i int) bool { return all[i].At.Start >= at.End })
	return all[first:max(first, end)]
}

// meanings returns what a token stands for. A variable and a field may have the same name, but only one is applied.
func (l *library) meanings(t awn.Token) []awn.Definition {
	if t.Class != awn.NameToken {
		return nil
	}
	if l.named == nil {
		l.named = map[string][]awn.Definition{}
		for _, d := range l.net.Definitions() {
			l.named[d.Name] = append(l.named[d.Name], d)
		}
	}
	all := l.named[t.Name]
	if all == nil {
		all = l.named[describe.OtherSpelling(t.Name)]
	}
	isApplied := strings.HasPrefix(t.At.File.Text[t.At.End:], "(")
	fitting := slices.DeleteFunc(slices.Clone(all), func(d awn.Definition) bool { return isVariable(d) == isApplied })
	if len(fitting) == 0 {
		return all
	}
	return fitting
}

func isVariable(d awn.Definition) bool { return d.Kind == "variable" }

var tokenStyles = map[awn.TokenClass]canvas.Style{
	awn.KeywordToken: canvas.Keyword, awn.LiteralToken: canvas.Literal, awn.CommentToken: canvas.Dim,
}

// highlight returns a stretch of one line, with what has no style of its own in the one given.
func (l *library) highlight(code source.Span, plain canvas.Style) (line canvas.Line) {
	text := code.File.Text
	done := code.Start
	for _, t := range l.tokensIn(code) {
		style, styled := tokenStyles[t.Class]
		if meanings := l.meanings(t); len(meanings) > 0 && !isVariable(meanings[0]) {
			style, styled = canvas.Defined, true
		}
		if !styled {
			continue
		}
		start, end := max(t.At.Start, code.Start), min(t.At.End, code.End)
		line = append(line, plain.Of(text[done:start]), style.Of(text[start:end]))
		done = end
	}
	return append(line, plain.Of(text[done:code.End]))
}

// definitionsIn returns what the names in a stretch of text stand for, each once, but for what it is a part of.
// What has most to it comes first. Variables count only where there is nothing else.
func (l *library) definitionsIn(at source.Span) (found []awn.Definition) {
	for _, t := range l.tokensIn(at) {
		for _, d := range l.meanings(t) {
			same := func(other awn.Definition) bool {
				return other.Name == d.Name && other.Kind == d.Kind && other.Remark == d.Remark
			}
			if !slices.ContainsFunc(found, same) {
				found = append(found, d)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b awn.Definition) int { return rankOf(a) - rankOf(b) })
	hasIt := func(part source.Span) bool {
		return part.File == at.File && part.Start <= at.Start && at.Start < part.End
	}
	isHere := func(d awn.Definition) bool { return d.Kind != "process" && slices.ContainsFunc(d.Parts, hasIt) }
	found = slices.DeleteFunc(found, isHere)
	if first := slices.IndexFunc(found, isVariable); first > 0 {
		return found[:first]
	}
	return found
}

func rankOf(d awn.Definition) int {
	switch d.Kind {
	case "function", "process", "property":
		return 0
	case "alias", "constant", "built-in":
		return 1
	case "variable":
		return 3
	}
	return 2
}
