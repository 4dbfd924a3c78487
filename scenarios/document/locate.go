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
	scanner
	places   map[string]place // by path
	tables   map[string]int   // the length of each array of tables
	widths   map[string]int   // the number of keys in each table
	bulk     string           // the key whose blocks of text are lifted, or ""
	lifted   []source.Span    // those blocks, which the decoder does not see
	unquoted source.Span      // the first text that lacks its quotation marks
	load     int              // towards maxLoad
	err      *source.Error
}

// A place is where a value and its key stand. An item of an array counts as its own key.
type place struct{ key, value source.Span }

// A path names a value by the keys and indexes that lead to it, each after a separator.
// With "/" for that, the key "from" under the second [[links]] has the path "/links/1/from".
const separator = "\x00"

// blockOpening starts a block of text: a string whose lines are in the file just as they are.
const blockOpening = "'''\n"

// The bytes that end a key or a value that has no quotation marks.
const (
	keyStops   = " \t\n.=[]{},#\"'"
	valueStops = " \t\n,]}#"
)

// These keep small files from taking much time and memory, here and in the decoder.
const (
	maxPath  = 1024
	maxWidth = 10_000
	maxLoad  = 1_200_000 // room for the largest network with the most events
)

// locate skims a whole file.
//
//	file = { header | pair }
func locate(file *source.File, bulk string) *locator {
	l := &locator{
		scanner: scanner{file: file, text: []byte(file.Text)},
		places:  map[string]place{},
		tables:  map[string]int{},
		widths:  map[string]int{},
		bulk:    bulk,
	}
	var table string // the path of the last header
	var depth int    // the number of its keys
	l.skip()
	for !l.atEnd() && l.err == nil {
		if l.sees("[") {
			table, depth = l.header()
		} else {
			l.pair(table, depth)
		}
		l.skip()
	}
	return l
}

// header returns the path and the depth of the table that a header opens.
//
//	header = "[" keys "]" | "[[" keys "]]"
func (l *locator) header() (table string, depth int) {
	l.pass("[")
	inArray := l.sees("[")
	l.pass("[")
	start := l.pos
	table, depth = l.keys("", 0)
	if inArray {
		index := l.tables[table]
		l.tables[table]++
		table = itemPath(table, index)
		l.places[table] = place{key: l.since(start), value: l.since(start)}
	}
	l.pass("]")
	l.pass("]")
	return table, depth
}

func itemPath(array string, index int) string { return array + separator + strconv.Itoa(index) }

// pair reads an entry of a table.
//
//	pair = keys "=" value
func (l *locator) pair(table string, depth int) {
	path, depth := l.keys(table, depth)
	if l.sees("=") {
		l.pass("=")
		l.value(path, depth)
	}
}

// keys reads a dotted key below a path, and returns the path and the depth that it leads to.
//
//	keys = key { "." key }
func (l *locator) keys(path string, depth int) (string, int) {
	for {
		l.checkDepth(depth)
		if l.err != nil {
			return path, depth
		}
		depth++
		path = l.key(path, depth)
		if !l.sees(".") {
			return path, depth
		}
		l.pass(".")
	}
}

// key reads one key of a table, and returns its path.
func (l *locator) key(table string, depth int) string {
	if n := l.tables[table]; n > 0 { // an array of tables stands for its latest
		table = itemPath(table, n-1)
	}
	l.skip()
	start := l.pos
	l.token(keyStops)
	at := l.since(start)

	path := table + separator + keyName(at.Text())
	isNew := l.places[path].key.File == nil
	if isNew {
		l.places[path] = place{key: at, value: at}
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
	return path
}

// keyName returns a key without its quotation marks and escapes.
func keyName(written string) string {
	if strings.HasPrefix(written, `"`) {
		if name, err := strconv.Unquote(written); err == nil {
			return name
		}
	}
	return strings.Trim(written, "'")
}

// value reads the value at a path.
//
//	value = "[" { value "," } "]" | "{" { pair "," } "}" | token
func (l *locator) value(path string, depth int) {
	l.skip()
	start := l.pos
	switch {
	case l.sees("["):
		l.items("[", "]", depth, func(i int) {
			l.count(path, depth+1)
			l.value(itemPath(path, i), depth+1)
		})
	case l.sees("{"):
		l.items("{", "}", depth, func(int) { l.pair(path, depth) })
	default:
		l.token(valueStops)
		token := l.since(start)
		if l.unquoted.File == nil && isUnquoted(token.Text()) {
			l.unquoted = token
		}
	}
	l.noteValue(path, l.since(start))
}

// items reads an array or an inline table, and calls item to read each thing in it.
func (l *locator) items(opener, closer string, depth int, item func(i int)) {
	l.pass(opener)
	for i := 0; !l.atEnd(); i++ {
		l.checkDepth(depth)
		if l.err != nil {
			return
		}
		l.skip()
		if l.sees(closer) {
			l.pass(closer)
			return
		}
		item(i)
		l.skip()
		l.pass(",")
	}
}

// noteValue records the place of a value, and lifts it if it is a block under the bulk key.
func (l *locator) noteValue(path string, at source.Span) {
	p := l.places[path]
	p.value = at
	if p.key.File == nil {
		p.key = at
	}
	l.places[path] = p

	isBulk := l.bulk != "" && strings.HasSuffix(path, separator+l.bulk)
	if isBulk && strings.HasPrefix(at.Text(), blockOpening) {
		l.lifted = append(l.lifted, at)
	}
}

func (l *locator) checkDepth(depth int) {
	if depth > source.MaxNesting && l.err == nil {
		l.err = l.file.At(l.pos).Errorf("nested deeper than the limit of %d", source.MaxNesting)
	}
}

// count adds a key or an item to the load. One that lies deep or has a long path
// counts several times, since it takes that much more to keep.
func (l *locator) count(path string, depth int) {
	const (
		levelsPerUnit = 4
		bytesPerUnit  = 64
	)
	l.load += 1 + depth/levelsPerUnit + len(path)/bytesPerUnit
	if l.load > maxLoad && l.err == nil {
		l.err = l.file.At(l.pos).Errorf("more keys and items than the limit of %d, "+
			"in which deeply nested ones count several times", maxLoad)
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
