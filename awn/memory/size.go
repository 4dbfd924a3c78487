package memory

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// minBudget is the least in which the program can do anything.
const minBudget = 32 << 20

var sizeSyntax = regexp.MustCompile(`^(\d+(?:\.\d+)?) *(?:([kmgt])(?:i?b)?|b?)$`)

// ParseSize reads a budget such as 512M or 1.5GiB. Each unit is 1,024 times the one before.
func ParseSize(text string) (uint64, error) {
	parts := sizeSyntax.FindStringSubmatch(strings.ToLower(strings.TrimSpace(text)))
	if parts == nil {
		return 0, fmt.Errorf("found %q, want a size such as 512M or 4G", text)
	}
	size, _ := strconv.ParseFloat(parts[1], 64) // too many digits give +Inf
	if unit := parts[2]; unit != "" {
		size *= float64(uint64(1024) << (10 * strings.Index("kmgt", unit)))
	}
	switch {
	case size < minBudget:
		return 0, fmt.Errorf("%s is less than the least budget, 32M", text)
	case size > 1<<60:
		return 0, fmt.Errorf("%s is more than any machine has", text)
	}
	return uint64(size), nil
}

func formatSize(bytes uint64) string {
	if bytes < 1<<30 {
		return fmt.Sprintf("%d MiB", bytes>>20)
	}
	return strings.TrimSuffix(fmt.Sprintf("%.1f", float64(bytes)/(1<<30)), ".0") + " GiB"
}
