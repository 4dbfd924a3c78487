package awn

import (
	"awndb/awn/internal/check"
	"awndb/awn/internal/syntax"
	"awndb/awn/source"
)

// A Token is a word, a number, a text or a comment in a model's file.
type Token struct {
	Class TokenClass
	At    source.Span
	Name  string // of a NameToken
}

// A TokenClass is a kind of token.
type TokenClass uint8

// The classes of tokens.
const (
	NameToken  TokenClass = iota // which may have a Definition
	LocalToken                   // a parameter of a function, or a variable that a formula or a let binds
	KeywordToken
	LiteralToken
	CommentToken
)

var tokenClasses = map[syntax.Class]TokenClass{
	syntax.Word: NameToken, syntax.Keyword: KeywordToken, syntax.Literal: LiteralToken, syntax.Comment: CommentToken,
}

// Tokens returns those of one of the model's files, in their order.
func (m *Model) Tokens(file *source.File) (tokens []Token) {
	aliases := map[int]source.Span{} // their texts, by where the quotation begins
	for _, d := range m.decls {
		if d.Quoted.File == file {
			aliases[d.Quoted.Start-len(`"`)] = d.Quoted
		}
	}
	locals := m.localsIn(file)

	var add func(source.Span)
	add = func(in source.Span) {
		for _, l := range syntax.Lexemes(in) {
			text, isAlias := aliases[l.At.Start]
			switch {
			case isAlias:
				add(text)
			case l.Class == syntax.Word && locals[l.At.Start]:
				tokens = append(tokens, Token{Class: LocalToken, At: l.At})
			case l.Class != syntax.Symbol:
				tokens = append(tokens, Token{Class: tokenClasses[l.Class], At: l.At, Name: l.Name})
			}
		}
	}
	add(source.Span{File: file, End: len(file.Text)})
	return tokens
}

// localsIn returns the offsets at which a file names local variables.
func (m *Model) localsIn(file *source.File) map[int]bool {
	locals := map[int]bool{}
	note := func(v *check.Var, at source.Span) {
		if at.File == file && !v.Global && v.For == nil && at.Text() == v.Name {
			locals[at.Start] = true
		}
	}
	seen := map[*check.Expr]bool{} // expressions share parts
	var walk func(e *check.Expr)
	walk = func(e *check.Expr) {
		if e == nil || seen[e] {
			return
		}
		seen[e] = true
		if e.Op == check.Ref {
			note(e.Var, e.At)
		}
		for _, v := range e.Binds {
			note(v, v.At)
		}
		for _, part := range e.Args {
			walk(part)
		}
	}

	for _, f := range m.checked.Funcs {
		for _, param := range f.Params {
			note(param, param.At)
		}
		walk(f.Body)
	}
	for _, t := range m.checked.Terms {
		for _, e := range t.Exprs {
			walk(e)
		}
	}
	for _, v := range m.views {
		walk(v.expr.Expr)
	}
	return locals
}
