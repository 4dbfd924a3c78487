package source

import (
	"fmt"
	"strings"
)

// Count writes a number with its noun, as in "1 tick" and "2 ticks".
func Count(n int, noun string) string {
	if n != 1 && strings.HasSuffix(noun, "s") {
		noun += "es"
	} else if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
