package syntax

import (
	"slices"
	"strings"

	"awndb/awn/source"
)

// ParseFile returns the declarations of a file. After an error, which it adds
// to errs, it goes on at the next declaration.
func ParseFile(file *source.File, errs *source.Errors) []*Decl {
	return newParser(source.Span{File: file, End: len(file.Text)}).decls(errs)
}

// ParseFileWithoutViews is ParseFile for a model to which VIEWS is a name like any other.
// The text alone does not always tell: under CONSTANTS, "VIEWS: Int := 3" is a constant
// if Int is a type, and otherwise a view called Int.
func ParseFileWithoutViews(file *source.File, errs *source.Errors) []*Decl {
	p := newParser(source.Span{File: file, End: len(file.Text)})
	p.withoutViews = true
	return p.decls(errs)
}

// decls = {entry [";" | ","]}
func (p *parser) decls(errs *source.Errors) (decls []*Decl) {
	var suspect *badHeading
	for p.tok.kind != end && !errs.Full() {
		start := p.tok
		from := p.pos
		p.margin = start.column
		p.depth = 0
		p.stop = stops{}
		p.lines = nil
		misreading := p.juxtaposition() // if the entry makes no sense, it may be the rest of the one before
		if !suspect.covers(start) {
			suspect = p.suspectHeading()
		}
		err := try(func() {
			for _, d := range p.entry() {
				d.Whole = p.since(start)
				d.Comment = commentAfter(d.Whole)
				decls = append(decls, d)
			}
			if p.tok.isAny(";", ",") {
				p.take()
			}
		})
		if err == nil {
			continue
		}
		switch {
		case suspect != nil:
			errs.Add(suspect.fault)
			p.recover(from, suspect.column)
			suspect = nil
		case misreading != "":
			errs.Addf(p.span(start), "found %q, want an operator or a new line%s", source.Clip(start.text), misreading)
			p.recover(from, start.column)
		default:
			if !p.repeatsRefusal(err) {
				errs.Add(err)
			}
			p.recover(from, start.column)
		}
	}
	return decls
}

// entry = "proc" decl | include | heading | decl
//
// A heading changes the block under which the declarations after it stand.
func (p *parser) entry() []*Decl {
	switch start := p.tok; {
	case p.accept("proc"):
		return p.decl(Processes)
	case start.is("include") && p.heading():
		return p.include()
	case p.heading():
		name := p.take()
		p.take() // the colon
		p.block = Block(strings.ToUpper(name.text))
		return nil
	case p.block == "" || p.looksLikeHeading():
		p.want(`"proc", "include" or a heading such as "TYPES:"` + source.Suggest(start.text, slices.Values(blocks)))
	}
	return p.decl(p.block)
}

// commentAfter returns the comment that follows a span on its last line, or "".
func commentAfter(at source.Span) string {
	const longest = 200
	rest := at.File.Text[at.End:]
	rest, _, _ = strings.Cut(rest[:min(len(rest), longest)], "\n")
	if comment, ok := strings.CutPrefix(strings.TrimSpace(rest), "--"); ok {
		return source.Printable(strings.TrimSpace(comment))
	}
	return ""
}

// recover skips the rest of a faulty declaration, which began at the token with
// index from and in the column margin. It stops where another can begin.
func (p *parser) recover(from int, margin int32) {
	for p.tok.kind != end {
		begins := p.tok.first && p.tok.column <= margin && p.tok.kind == word
		if begins && p.inProcess() {
			begins = p.defines() // the lines of a body need not be indented
		}
		if p.pos > from && (begins || p.heading()) {
			return
		}
		p.take()
	}
}

// inProcess reports whether the declaration at hand has reached the body of a process.
func (p *parser) inProcess() bool { return p.lines != nil }

// defines reports whether a head and ":=" come next, as in "P(a, b) :=".
func (p *parser) defines() bool {
	for i := 1; i <= maxHeight; i++ {
		t := p.peek(i)
		inHead := t.kind == word || t.isAny("(", ",", ")")
		if !inHead {
			return t.is(":=")
		}
		if t.first {
			return false
		}
	}
	return false
}
