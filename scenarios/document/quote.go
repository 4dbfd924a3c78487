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
	if !strings.Contains(s+"'", "'''") && !strings.ContainsFunc(s, awkward) {
		return "'''\n" + s + "'''"
	}
	lines := strings.Split(s, "\n")
	for i, line := range lines {
		quoted := Quote(line)
		lines[i] = quoted[1 : len(quoted)-1]
	}
	return `"""` + "\n" + strings.Join(lines, "\n") + `"""`
}

// QuoteKey writes s as a TOML key.
func QuoteKey(s string) string {
	if s != "" && strings.Trim(strings.ToLower(s), "abcdefghijklmnopqrstuvwxyz0123456789_-") == "" && len(s) == len([]rune(s)) {
		return s
	}
	return Quote(s)
}
