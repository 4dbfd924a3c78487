package syntax

import (
	"regexp"
	"slices"
	"strings"

	"awndb/awn/source"
)

// A Class is a kind of lexeme.
type Class uint8

// The classes.
const (
	Word Class = iota // a name
	Keyword
	Literal // a number, a text in quotation marks, or a word such as true
	Comment
	Symbol
)

// A Lexeme is a token or a comment.
type Lexeme struct {
	Class Class
	At    source.Span
	Name  string // of a Word, as declarations have it
}

// keywords are the words that the parser looks for, beside headings, actions and spelled operators.
var keywords = strings.Fields("proc include if then elsif elif else let Let and forall exists otherwise Pow")

var literalWords = strings.Fields("true false True False infinity emptySet emptyList")

var lambdaWords = []string{"lambda", "λ"}

// bindersAndDot is how a text goes on after "lambda", where that is no name.
var bindersAndDot = regexp.MustCompile(`^ +[\pL\pN_'(][^\n.:]{0,80}\.`)

// Lexemes splits a stretch of a file, for showing it. It keeps the comments, and never fails.
func Lexemes(in source.Span) (list []Lexeme) {
	text := in.File.Text[:in.End]
	for start := in.Start; start < len(text); {
		t, n := next(text[start:])
		at := source.Span{File: in.File, Start: start, End: start + n}
		start += n
		isSpace := t.kind == end && !strings.HasPrefix(at.Text(), "--") && !strings.HasPrefix(at.Text(), "{*")
		if !isSpace {
			list = append(list, Lexeme{Class: classOf(t, text[start:]), At: at, Name: t.text})
		}
	}
	return list
}

// classOf classifies a token, given the text after it.
func classOf(t token, after string) Class {
	switch t.kind {
	case end:
		return Comment
	case number, quoted:
		return Literal
	case symbol, invalid:
		return Symbol
	}
	_, isOperator := spelled[t.text]
	_, isAction := actions[t.text]
	isHeading := slices.Contains(blocks, t.text) && strings.HasPrefix(after, ":")
	isLambda := t.isAny(lambdaWords...) && bindersAndDot.MatchString(after)
	switch {
	case isOperator, isHeading, isLambda, slices.Contains(keywords, t.text), isAction && strings.HasPrefix(after, "("):
		return Keyword
	case slices.Contains(literalWords, t.text):
		return Literal
	}
	return Word
}
