package graph

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"awndb/awn/source"
)

// MaxDump is the limit on the bytes of a dump.
const MaxDump = 64 << 20

// olsrd's cost of a broken link, and its scale for fractional costs.
const (
	broken = 4194304
	scale  = 1024
)

// A dump collects what the formats have in common. The metrics of its graph
// have to wait until all costs are known.
type dump struct {
	*Graph
	format     string
	costs      map[[2]int]float64 // +Inf for a broken direction
	order      [][2]int           // of costs
	fractional bool
	remarks    tally
}

var (
	httpHeader = regexp.MustCompile(`^(?:HTTP/\d.*\n(?:.+\n)*\n)*`) // olsrd's plugins send one unless told not to
	dumpStart  = regexp.MustCompile(`(?mi)^[ \t]*(?:table:|(?:\[\s*)?\{\s*["'}])`)
	tomlStart  = regexp.MustCompile(`(?m)^[ \t]*(?:\[|[^#\s]+[ \t]*=)`)
)

// body returns a dump without what came before it: an HTTP header, a shell's
// prompt, telnet's greeting. It is nowhere if the file is no dump.
func body(file *source.File) source.Span {
	head := file.Text[:min(len(file.Text), 8192)]
	header := len(httpHeader.FindString(head))
	start := dumpStart.FindStringIndex(head[header:])
	if start == nil || tomlStart.MatchString(head[header:][:start[0]]) {
		return source.Span{}
	}
	return source.Span{File: file, Start: header + start[0], End: len(file.Text)}
}

// IsDump reports whether a file is meant as a dump rather than as TOML.
func IsDump(file *source.File) bool {
	return body(file).File != nil || strings.HasPrefix(file.Text, "HTTP/") || strings.HasPrefix(strings.TrimSpace(file.Text), "{")
}

// Read reads a dump. Its note says in one line what was merged, dropped or scaled.
func Read(file *source.File) (g *Graph, note string, err error) {
	d := &dump{Graph: New(), costs: map[[2]int]float64{}}
	switch text := body(file); {
	case text.File == nil:
		err = file.At(0).Errorf("not a network dump; want NetJSON, or the output of olsrd's jsoninfo or txtinfo")
	case strings.ContainsAny(strings.TrimSpace(text.Text())[:1], "[{"):
		err = d.readJSON(text)
	default:
		err = d.readTxtinfo(text)
	}
	if err != nil {
		return nil, "", err
	}
	if len(d.Nodes) == 0 {
		return nil, "", file.At(0).Errorf("this %s dump lists no routers", d.format)
	}
	if err := d.setMetrics(); err != nil {
		return nil, "", source.PathError(file.Name, err)
	}
	note = fmt.Sprintf("%s: %s, %s%s", d.format, source.Count(len(d.Nodes), "router"), source.Count(d.pairs, "linked pair"), d.remarks)
	if d.fractional {
		note += fmt.Sprintf("; scaled costs by %d", scale)
	}
	return d.Graph, note, nil
}

// edge records one direction of a link. Its cost may be "".
func (d *dump) edge(from, to, text string) error {
	cost, err := strconv.ParseFloat(strings.Replace(cmp.Or(text, "1"), ",", ".", 1), 64)
	switch {
	case strings.EqualFold(text, "INFINITE") || cost == broken || err == nil && cost >= math.MaxFloat64:
		cost = math.Inf(1)
	case err != nil || !(cost >= 0 && cost < 1<<52):
		return fmt.Errorf("found the cost %q, want a number from 0 to 2^52, or INFINITE", source.Clip(text))
	case text == "":
		d.remarks.add("took 1 for %d missing cost%s")
	}
	d.fractional = d.fractional || cost != math.Trunc(cost)
	var pair [2]int
	for i, name := range []string{from, to} {
		if pair[i], err = d.Node(name); err != nil {
			return err
		}
	}
	switch old, repeated := d.costs[pair]; {
	case repeated:
		d.costs[pair] = min(old, cost)
		d.remarks.add("merged %d repeated link%s at the lower cost")
	case pair[0] == pair[1]:
		d.remarks.add("dropped %d self-link%s")
	case len(d.order) == 2*MaxLinks:
		return errTooManyLinks
	default:
		d.costs[pair] = cost
		d.order = append(d.order, pair)
	}
	return nil
}

// setMetrics links the graph. A direction that is not listed takes the cost of the other.
func (d *dump) setMetrics() error {
	for _, pair := range d.order {
		cost := d.costs[pair]
		if math.IsInf(cost, 1) {
			d.remarks.add("dropped %d broken direction%s")
			continue
		}
		if d.fractional {
			cost = math.Round(cost * scale)
		}
		if cost < 1 {
			cost = 1
			d.remarks.add("raised %d zero cost%s to 1")
		}
		err := d.Link(pair[0], pair[1], int64(cost))
		if _, own := d.costs[[2]int{pair[1], pair[0]}]; !own && err == nil {
			err = d.Link(pair[1], pair[0], int64(cost))
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// A tally counts remarks, each a format for a number and a plural ending.
type tally []remark

type remark struct {
	format string
	n      int
}

func (t *tally) add(format string) {
	i := slices.IndexFunc(*t, func(r remark) bool { return r.format == format })
	if i < 0 {
		i = len(*t)
		*t = append(*t, remark{format: format})
	}
	(*t)[i].n++
}

func (t tally) String() (s string) {
	for _, r := range t {
		plural := "s"
		if r.n == 1 {
			plural = ""
		}
		s += "; " + fmt.Sprintf(r.format, r.n, plural)
	}
	return s
}
