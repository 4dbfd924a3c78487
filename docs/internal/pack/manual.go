package main

import (
	_ "embed"
	"fmt"
	"strings"
	"text/template"
	"time"
	"unicode"
)

//go:embed awndb.1.tmpl
var pageTemplate string

// manualPage fills in the template with the program's commands, flags and built-in sources.
func (r *release) manualPage(program string) (string, error) {
	root, err := readCommand(program)
	if err != nil {
		return "", err
	}
	functions := template.FuncMap{"roff": roff, "sentence": sentence, "list": list, "leaves": leaves}
	page := template.Must(template.New("awndb.1").Funcs(functions).Parse(pageTemplate))
	var text strings.Builder
	err = page.Execute(&text, map[string]any{"Root": root, "Version": r.version, "Date": r.time.Format(time.DateOnly)})
	return text.String(), err
}

// leaves returns the subcommands that have none of their own.
func leaves(c command) (found []command) {
	for _, child := range c.Children {
		if len(child.Children) == 0 {
			found = append(found, child)
		}
		found = append(found, leaves(child)...)
	}
	return found
}

// list returns the rows of an indented paragraph, and none for any other.
func list(paragraph string) ([]item, error) {
	if !strings.HasPrefix(paragraph, " ") {
		return nil, nil
	}
	return parseItems(strings.Split(paragraph, "\n"))
}

// sentence gives a phrase a capital and a full stop.
func sentence(phrase string) string {
	letters := []rune(strings.TrimSuffix(phrase, ".") + ".")
	letters[0] = unicode.ToUpper(letters[0])
	return string(letters)
}

// roff escapes a text, and puts it on one line.
func roff(text string) string {
	var out strings.Builder
	if strings.HasPrefix(text, ".") {
		out.WriteString(`\&`) // or it would be a request
	}
	for _, c := range text {
		switch {
		case c == '\n':
			out.WriteByte(' ')
		case c == '\\':
			out.WriteString(`\e`)
		case c == '-':
			out.WriteString(`\-`)
		case c == '\'':
			out.WriteString(`\(aq`)
		case c > unicode.MaxASCII:
			fmt.Fprintf(&out, `\[u%04X]`, c)
		default:
			out.WriteRune(c)
		}
	}
	return out.String()
}
