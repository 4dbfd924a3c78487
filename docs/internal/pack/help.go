package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// A command is what --help tells of the program or of one of its subcommands.
type command struct {
	Path     string   // as in "awndb check"
	Operands string   // as in "FILE"
	Summary  string   // from the list of its parent
	About    []string // the paragraphs before the usage
	Flags    []flag
	Children []command
}

// A flag has the names -o and --output, say, and the value FILE.
type flag struct{ Short, Long, Value, Help string }

// An item is a row of an indented list of names.
type item struct{ Name, Text string }

var (
	flagLine = regexp.MustCompile(`^ +(?:(-\w), )?(--\S+)(?: (\S+))?  +(.+)$`)
	itemLine = regexp.MustCompile(`^  (\S+) +(.+)$`)
)

// readCommand asks the program for the help of the command that some words name, and of all below that.
func readCommand(program string, words ...string) (command, error) {
	locale := []string{"LC_ALL=C.UTF-8"} // the default of --ascii depends on it
	help, err := output(locale, program, slices.Concat(words, []string{"--help"})...)
	if err != nil {
		return command{}, err
	}
	path := slices.Concat([]string{"awndb"}, words)
	c := command{Path: strings.Join(path, " ")}

	about, _, _ := strings.Cut(help, "\n\nUsage:\n")
	c.About = strings.Split(about, "\n\n")
	usage := section(help, "Usage")
	if len(usage) == 0 {
		return c, fmt.Errorf("the help of %s has no usage", c.Path)
	}
	c.Operands = strings.TrimPrefix(usage[0], "  "+c.Path)
	c.Operands = strings.TrimSpace(strings.TrimSuffix(c.Operands, "[flags]"))
	c.Flags, err = parseFlags(section(help, "Flags"))
	if err != nil {
		return c, err
	}

	children, err := parseItems(section(help, "Available Commands"))
	if err != nil {
		return c, err
	}
	for _, listed := range children {
		child, err := readCommand(program, slices.Concat(words, []string{listed.Name})...)
		if err != nil {
			return c, err
		}
		child.Summary = listed.Text
		child.Flags = slices.DeleteFunc(child.Flags, func(f flag) bool { return f.Long == "--help" })
		c.Children = append(c.Children, child)
	}
	return c, nil
}

// section returns the lines between a heading and the next blank line.
func section(help, heading string) []string {
	_, rest, found := strings.Cut(help, "\n"+heading+":\n")
	if !found {
		return nil
	}
	text, _, _ := strings.Cut(rest, "\n\n")
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
}

func parseFlags(lines []string) (flags []flag, err error) {
	for _, line := range lines {
		match := flagLine.FindStringSubmatch(line)
		if match == nil {
			return nil, fmt.Errorf("found %q in the help, want a flag", line)
		}
		flags = append(flags, flag{Short: match[1], Long: match[2], Value: strings.ToUpper(match[3]), Help: match[4]})
	}
	return flags, nil
}

func parseItems(lines []string) (items []item, err error) {
	for _, line := range lines {
		match := itemLine.FindStringSubmatch(line)
		if match == nil {
			return nil, fmt.Errorf("found %q in the help, want a name and a text", line)
		}
		items = append(items, item{Name: match[1], Text: match[2]})
	}
	return items, nil
}
