package graph

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"awndb/awn/source"
)

// olsrd's cost of a link is its ETX, the number of times that a packet is expected to
// be sent: 1 for a perfect radio link. Some versions write the ETX, and others 1024 times
// that. A broken link costs 4194304 at that scale, and so 4096 as an ETX. A cost of 4096
// is thus a broken link or an ETX of 4, and the rest of its listing has to tell which.
const (
	scale     = 1024
	broken    = 4194304
	brokenETX = broken / scale
)

// parseNumber reads a number with a decimal point or comma.
func parseNumber(text string) (float64, error) {
	return strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
}

// parseCost reads a cost of a listing. That of a broken link is +Inf, and a missing one is 1.
func (r *reader) parseCost(l *listing, text string) (float64, error) {
	cost, err := parseNumber(cmp.Or(text, "1"))
	isNumber := err == nil
	inRange := 0 <= cost && cost < 1<<52 // which NaN is not
	switch {
	case strings.EqualFold(text, "INFINITE"),
		isNumber && cost >= math.MaxFloat64,
		cost == broken && l.daemon != other:
		return math.Inf(1), nil
	case !isNumber || !inRange:
		return 0, fmt.Errorf("found the cost %q, want a number from 0 to 2^52, or INFINITE", source.Clip(text))
	case text == "":
		r.remarks.add("took 1 for %s", "missing cost")
	}
	if strings.HasSuffix(text, ".000") || strings.HasSuffix(text, ".000000") {
		l.decimals = true
	}
	return cost, nil
}

// costs returns pointers to the finite costs of a listing.
func (l *listing) costs() (all []*float64) {
	for i := range l.edges {
		for _, cost := range []*float64{&l.edges[i].cost, &l.edges[i].back} {
			if !math.IsInf(*cost, 1) && !math.IsNaN(*cost) {
				all = append(all, cost)
			}
		}
	}
	return all
}

func (l *listing) fractional() bool {
	for _, cost := range l.costs() {
		if *cost != math.Trunc(*cost) {
			return true
		}
	}
	return false
}

// inETX reports whether a listing has olsrd's costs as ETX, and not as 1024 times that.
// Newer versions write decimals; if another program has dropped those, a small cost tells.
func (l *listing) inETX() bool {
	const leastScaled = 100 // a cable costs a tenth of a perfect radio link
	if l.daemon != olsrd {
		return l.daemon == unnamed && l.fractional()
	}
	for _, cost := range l.costs() {
		if 0 < *cost && *cost < leastScaled {
			return true
		}
	}
	return l.decimals || l.fractional()
}

// markBroken marks the links that cost brokenETX as broken, if the listing's costs are ETX.
// It warns if olsrd has written no other cost, for then nothing shows the scale.
func (r *reader) markBroken(l *listing) {
	if l.inETX() {
		for i, e := range l.edges {
			if e.mayBeBroken() {
				l.edges[i].cost = math.Inf(1)
			}
		}
		return
	}
	if l.daemon != olsrd || len(l.edges) == 0 {
		return
	}
	showsScale := func(e edge) bool { return !e.mayBeBroken() }
	if !slices.ContainsFunc(l.edges, showsScale) {
		r.warn(l.edges[0].at, "every cost is 4096, which is an ETX of 4 up to olsrd 0.9.0 and a broken link since; "+
			"the links are kept, so write INFINITE for those that are broken")
	}
}

// mayBeBroken reports whether an edge has the ETX of a broken link, and no qualities that say otherwise.
func (e edge) mayBeBroken() bool { return e.cost == brokenETX && !e.measured }

// makeWhole scales the costs of a listing if any is fractional, and reports whether it did.
func (l *listing) makeWhole() bool {
	const largest = 1 << 62 // so that it fits in a metric
	if !l.fractional() {
		return false
	}
	for _, cost := range l.costs() {
		*cost = min(math.Round(*cost*scale), largest)
	}
	return true
}
