package debug

import (
	"fmt"
	"strings"

	"awndb/awn"
)

// Outline writes reasons as an indented list. Under a formula it leaves out the
// asides, since the facts there have their values already.
func Outline(reasons []awn.Reason) string {
	var b strings.Builder
	for _, r := range reasons {
		writeReason(&b, r, "")
	}
	return strings.TrimRight(b.String(), "\n")
}

func writeReason(b *strings.Builder, r awn.Reason, indent string) {
	sign := Sign(r.Holds) + " "
	if r.Plain {
		sign = ""
	}
	fmt.Fprintf(b, "%s%s%s\n", indent, sign, r.Text)
	for _, fact := range r.Facts {
		fmt.Fprintf(b, "%s    %s\n", indent, fact)
	}
	for _, part := range r.Parts {
		if r.Plain || !part.Aside {
			writeReason(b, part, indent+"  ")
		}
	}
}

// Sign returns ✓ or ✗.
func Sign(holds bool) string {
	if holds {
		return "✓"
	}
	return "✗"
}
