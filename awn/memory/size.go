package memory

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

const (
	mib = 1 << 20
	gib = 1 << 30
)

const (
	minBudget = 32 * mib // the least in which the program can do anything
	maxBudget = 1 << 60
)

// sizeSyntax matches a size in lower case. Its groups are the number and the unit's letter, if any.
var sizeSyntax = regexp.MustCompile(`^(\d+(?:\.\d+)?) *(?:([kmgt])(?:i?b)?|b?)$`)

var unitBytes = map[string]float64{"": 1, "k": 1 << 10, "m": mib, "g": gib, "t": 1 << 40}

// ParseSize reads a budget such as 512M or 1.5GiB. Each unit is 1,024 times the one before.
func ParseSize(text string) (uint64, error) {
	parts := sizeSyntax.FindStringSubmatch(strings.ToLower(strings.TrimSpace(text)))
	if parts == nil {
		return 0, fmt.Errorf("found %q, want a size such as 512M or 4G", text)
	}
	number, unit := parts[1], parts[2]
	size, _ := strconv.ParseFloat(number, 64) // too many digits give +Inf
	size *= unitBytes[unit]
	switch {
	case size < minBudget:
		return 0, fmt.Errorf("%s is less than the least budget, 32M", text)
	case size > maxBudget:
		return 0, fmt.Errorf("%s is more than any machine has", text)
	}
	return uint64(size), nil
}

// formatSize writes a size as in "512 MiB", "1.5 GiB" and "2 GiB".
func formatSize(bytes uint64) string {
	if bytes < gib {
		return fmt.Sprintf("%d MiB", bytes/mib)
	}
	number := fmt.Sprintf("%.1f", float64(bytes)/gib)
	return strings.TrimSuffix(number, ".0") + " GiB"
}
