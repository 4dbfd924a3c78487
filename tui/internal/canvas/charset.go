package canvas

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"awndb/awn/source"
)

// A Charset says which characters a terminal can show. The nil Charset has them all.
type Charset struct {
	names []string // the user's own, which stay as they are
}

// ASCII returns the charset that spells out signs, but leaves some names alone.
func ASCII(names ...string) *Charset {
	hasSign := func(name string) bool {
		return strings.ContainsFunc(name, func(r rune) bool { return spellings[r] != "" })
	}
	return &Charset{slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !hasSign(name) })}
}

// spellings has the signs of the model language as that spells them in ASCII, and a
// stand-in for each sign of the screen. Those that drawings use take one cell.
var spellings = func() map[rune]string {
	m := map[rune]string{
		'∀': "forall", '∃': "exists", '∈': "in", '∉': "notin", '⊆': "subset", '∪': "union", '∩': "inter", '∞': "inf",
		'∅': "{}", '⟦': "[[", '⟧': "]]", '≠': "!=", '≤': "<=", '≥': ">=", '≡': ":=", '≔': ":=", '≪': "<<",
		'→': "->", '←': "<-", '↔': "<->", '⇒': "=>", '⟹': "=>", '⇔': "<=>", '⇀': "+->",
		'σ': "sigma", 'Γ': "Gamma", 'Δ': "Delta", '…': "...", '§': "sec.", '⏎': `\n`,
	}
	for standIn, signs := range map[string]string{
		"-": "─–—−", "|": "│∨", "=": "━═", "#": "┃║┏┓┗┛◆█▇", "+": "╭╮╰╯├┼✓", "/": "╱↙↗⇙⇗⋰", `\`: "╲↘↖⇘⇖⋱∖",
		">": "▶▸▹»›⟩", "<": "◀«‹⟨", "^": "↑▲⇑", "v": "↓▼⇓▿", "x": "✗×╳", "*": "●◉", "o": "○◇▄▅▆", ".": "·░",
		":": "▷┆⇣⇡", "~": "┄", "_": "▁▂▃", "@": "↺⇕", "&": "∧", "!": "¬", "'": "′", "2": "₂", "?": "\ufffd",
	} {
		for _, sign := range signs {
			m[sign] = standIn
		}
	}
	return m
}()

// Spell returns a text with the signs that the charset lacks spelled out. Letters stay, since they are in
// someone's names; only a Greek letter that is a whole word does not.
func (c *Charset) Spell(text string) string { return c.spell(text, nil) }

// spell is Spell. If owed is not nil, it counts the cells by which the text has grown, and pays them
// back out of the next padding, so that columns stay in line.
func (c *Charset) spell(text string, owed *int) string {
	if c == nil {
		return text
	}
	var b strings.Builder
	before := ' '
	for text != "" {
		part, spelled := c.next(text, before)
		text = text[len(part):]
		isPadding := part == " " && before == ' '
		switch {
		case owed == nil:
		case isPadding && *owed > 0:
			*owed--
			continue
		case spelled != part:
			*owed += len(spelled) - Width(part)
		}
		b.WriteString(spelled)
		before, _ = utf8.DecodeLastRuneInString(spelled)
	}
	return b.String()
}

// next returns the name or the character with which a text begins, and how to write that after some character.
func (c *Charset) next(text string, before rune) (part, spelled string) {
	for _, name := range c.names {
		if strings.HasPrefix(text, name) {
			return name, name
		}
	}
	r, size := utf8.DecodeRuneInString(text)
	after, _ := utf8.DecodeRuneInString(text[size:])
	part, spelled = text[:size], spellings[r]
	if spelled == "" || inWord(r) && (inWord(before) || inWord(after)) {
		return part, part
	}
	if isWord := len(spelled) > 1 && inWord(rune(spelled[1])); isWord {
		if inWord(before) {
			spelled = " " + spelled
		}
		if inWord(after) {
			spelled += " "
		}
	}
	return part, spelled
}

func inWord(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }

// Line is Spell for a line. Where it can, what follows a sign stays in its column.
func (c *Charset) Line(line Line) Line {
	if c == nil {
		return line
	}
	spelled := slices.Clone(line)
	owed := 0
	for i := range spelled {
		spelled[i].Text = c.spell(source.Printable(line[i].Text), &owed)
	}
	return spelled
}

// Wrap is the function Wrap, for the text as it is spelled.
func (c *Charset) Wrap(text string, width int) []string { return Wrap(c.Spell(text), width) }

// cutMark is the one cell that ends a line which has been cut short.
func (c *Charset) cutMark() string {
	if c == nil {
		return "…"
	}
	return "$"
}
