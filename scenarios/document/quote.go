package document

import (
	"fmt"
	"strings"
	"unicode"
)

// Quote writes s as a TOML string on one line.
func Quote(s string) string {
	var b strings.Builder
	for _, r := range s {
		switch {
		case r == '"' || r == '\\':
			b.WriteString(`\` + string(r))
		case unicode.IsControl(r):
			fmt.Fprintf(&b, `\u%04x`, r)
		default:
			b.WriteRune(r)
		}
	}
	return `"` + b.String() + `"`
}

// QuoteLines writes s as a TOML string that keeps its lines.
func QuoteLines(s string) string {
	s = strings.ToValidUTF8(s, "\ufffd")
	awkward := func(r rune) bool { return unicode.IsControl(r) && r != '\n' && r != '\t' }
	closesEarly := strings.Contains(s, "'''") || strings.HasSuffix(s, "''")
	if !closesEarly && !strings.ContainsFunc(s, awkward) {
		return blockOpening + s + "'''"
	}
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		quoted := Quote(line)
		lines[i] = quoted[1 : len(quoted)-1] // escaped, but without the quotation marks
	}
	return `"""` + "\n" + strings.Join(lines, "\n") + `"""`
}

// QuoteKey writes s as a TOML key.
func QuoteKey(s string) string {
	const bare = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789_-"
	needsQuotes := func(r rune) bool { return !strings.ContainsRune(bare, r) }
	if s == "" || strings.ContainsFunc(s, needsQuotes) {
		return Quote(s)
	}
	return s
}
