package document

import (
	"errors"
	"strconv"
	"strings"

	"awndb/awn/source"
)

// A locator skims TOML for what the decoder does not tell: where each key and
// value stands, and how deep they nest. It passes over anything that it does not
// understand, since the decoder reports mistakes.
type locator struct {
	file     *source.File
	text     []byte // the file, with comments blanked
	pos      int
	places   map[string]place
	tables   map[string]int // the length of each array of tables
	widths   map[string]int // the number of keys in each table
	bulk     string
	lifted   []source.Span // the blocks of text whose key is bulk
	unquoted source.Span   // the first text that lacks its quotation marks
	load     int           // towards maxLoad
	err      *source.Error
}

type place struct{ key, value source.Span }

const separator = "\x00"

func locate(file *source.File, bulk string) *locator {
	l := &locator{
		file: file, bulk: bulk, text: []byte(file.Text),
		places: map[string]place{}, tables: map[string]int{}, widths: map[string]int{},
	}
	table, depth := "", 0
	for l.skip(); l.pos < len(l.text) && l.err == nil; l.skip() {
		if !l.accept("[") {
			l.pair(table, depth)
			continue
		}
		array, start := l.accept("["), l.pos
		table, depth = l.keys("", 0)
		if array {
			l.tables[table]++
			table += separator + strconv.Itoa(l.tables[table]-1)
			l.places[table] = place{l.since(start), l.since(start)}
		}
		_ = l.accept("]]") || l.accept("]")
	}
	return l
}

func (l *locator) since(start int) source.Span {
	return source.Span{File: l.file, Start: start, End: l.pos}
}

func (l *locator) accept(s string) bool {
	if !strings.HasPrefix(l.file.Text[l.pos:], s) {
		return false
	}
	l.pos += len(s)
	return true
}

// skip passes spaces and comments.
func (l *locator) skip() {
	for comment := false; l.pos < len(l.text); l.pos++ {
		c := l.text[l.pos]
		comment = c == '#' || comment && c != '\n'
		if comment {
			l.text[l.pos] = ' '
		} else if c != ' ' && c != '\t' && c != '\n' {
			return
		}
	}
}

// token passes a string, or else at least one byte and all up to one of stops.
func (l *locator) token(stops string) {
	for _, quote := range []string{`"""`, `'''`, `"`, `'`} {
		if !l.accept(quote) {
			continue
		}
		if quote == `'''` { // at once, for it may be huge
			body, _, _ := strings.Cut(l.file.Text[l.pos:], quote)
			l.pos += len(body)
		}
		for l.pos < len(l.text) && !l.accept(quote) && (len(quote) > 1 || l.text[l.pos] != '\n') {
			if quote[0] == '"' {
				l.accept(`\`)
			}
			l.pos = min(l.pos+1, len(l.text))
		}
		for len(quote) > 1 && l.accept(quote[:1]) {
		}
		return
	}
	for l.pos = min(l.pos+1, len(l.text)); l.pos < len(l.text) && !strings.ContainsRune(stops, rune(l.text[l.pos])); {
		l.pos++
	}
}

func (l *locator) tooDeep(depth int) bool {
	if depth > source.MaxNesting && l.err == nil {
		l.err = l.file.At(l.pos).Errorf("nested deeper than the limit of %d", source.MaxNesting)
	}
	return l.err != nil
}

// keys reads a dotted key below path.
func (l *locator) keys(path string, depth int) (string, int) {
	for more := true; more && !l.tooDeep(depth); more = l.accept(".") {
		if n := l.tables[path]; n > 0 {
			path += separator + strconv.Itoa(n-1)
		}
		l.skip()
		start := l.pos
		l.token(" \t\n.=[]{},#\"'")
		at := l.since(start)
		name, err := strconv.Unquote(at.Text())
		if err != nil || at.Text()[0] != '"' {
			name = strings.Trim(at.Text(), "'")
		}
		table := path
		path, depth = path+separator+name, depth+1
		if l.places[path].key.File == nil {
			l.places[path] = place{at, at}
			l.widths[table]++
			if l.widths[table] > maxWidth {
				l.err = at.Errorf("more keys in one table than the limit of %d", maxWidth)
			}
		}
		l.count(path, depth)
		if len(path) > maxPath {
			l.err = at.Errorf("this key, with those around it, is longer than the limit of %d bytes", maxPath)
		}
		l.skip()
	}
	return path, depth
}

// These keep small files from taking much time and memory, here and in the decoder.
const (
	maxPath  = 1024
	maxWidth = 10_000
	maxLoad  = 1_200_000 // room for the largest network with the most events
)

// count adds a key or an item to the load. Both pay for all that lies around them.
func (l *locator) count(path string, depth int) {
	l.load += 1 + depth/4 + len(path)/64
	if l.load > maxLoad && l.err == nil {
		l.err = l.file.At(l.pos).Errorf("more keys and items than the limit of %d, "+
			"in which deeply nested ones count several times", maxLoad)
	}
}

func (l *locator) pair(path string, depth int) {
	path, depth = l.keys(path, depth)
	if l.accept("=") {
		l.value(path, depth)
	}
}

func (l *locator) value(path string, depth int) {
	l.skip()
	start := l.pos
	switch {
	case l.accept("["):
		l.items("]", depth, func(i int) {
			l.count(path, depth+1)
			l.value(path+separator+strconv.Itoa(i), depth+1)
		})
	case l.accept("{"):
		l.items("}", depth, func(int) { l.pair(path, depth) })
	default:
		l.token(" \t\n,]}#")
		if text := l.since(start).Text(); l.unquoted.File == nil && isUnquoted(text) {
			l.unquoted = l.since(start)
		}
	}
	p := l.places[path]
	p.value = l.since(start)
	if p.key.File == nil {
		p.key = p.value
	}
	l.places[path] = p
	if l.bulk != "" && strings.HasSuffix(path, separator+l.bulk) && strings.HasPrefix(p.value.Text(), "'''\n") {
		l.lifted = append(l.lifted, p.value)
	}
}

// items reads the rest of an array or an inline table.
func (l *locator) items(closer string, depth int, item func(i int)) {
	for i := 0; l.pos < len(l.text) && !l.tooDeep(depth); i++ {
		l.skip()
		if l.accept(closer) {
			return
		}
		item(i)
		l.skip()
		l.accept(",")
	}
}

// isUnquoted reports whether a value looks like a name or an address with no quotation marks around it.
func isUnquoted(text string) bool {
	if text == "" || strings.ContainsAny(text[:1], `"',]}`) || text == "true" || text == "false" {
		return false
	}
	_, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
	return errors.Is(err, strconv.ErrSyntax)
}
