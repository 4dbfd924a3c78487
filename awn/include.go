package awn

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"awndb/awn/internal/syntax"
	"awndb/awn/source"
)

// ReadFiles reads a model from a file, or from all .awn files of a directory,
// and follows its includes. It reads from fsys or, if that is nil, from disk.
func ReadFiles(fsys fs.FS, name string) ([]*source.File, error) {
	r := reader{fsys: fsys, seen: map[string]bool{}}
	err := r.read(filepath.ToSlash(name))
	return r.files, err
}

// A reader collects the files of a model, each once, in the order in which they are included.
type reader struct {
	fsys  fs.FS // nil for the disk
	files []*source.File
	seen  map[string]bool // by identity
	size  int             // of all files so far
}

func (r *reader) stat(name string) (fs.FileInfo, error) {
	if r.fsys != nil {
		return fs.Stat(r.fsys, name)
	}
	return os.Stat(name)
}

// identity is the same for all paths to one file.
func (r *reader) identity(name string) string {
	if r.fsys == nil {
		return source.Real(name)
	}
	return name
}

// read reads a file or a directory. The name of a file may lack its ".awn".
func (r *reader) read(name string) error {
	info, err := r.stat(name)
	if err != nil {
		if _, err := r.stat(name + ".awn"); err == nil {
			return r.read(name + ".awn")
		}
		return source.PathError(name, err)
	}
	identity := r.identity(name)
	if r.seen[identity] {
		return nil
	}
	r.seen[identity] = true
	if info.IsDir() {
		return r.readDir(name)
	}
	if !info.Mode().IsRegular() { // reading a pipe might never end
		return fmt.Errorf("%s: not an ordinary file", source.Printable(name))
	}
	return r.readFile(name)
}

func (r *reader) readFile(name string) error {
	file, err := r.load(name)
	if err != nil {
		return err
	}
	r.size += len(file.Text)
	if r.size > source.MaxText {
		return source.TooLarge("the model with "+name, source.MaxText)
	}
	r.files = append(r.files, file)
	return r.readIncludes(name, file)
}

// readIncludes reads what a file includes. An error that has no place gets that of the include.
func (r *reader) readIncludes(name string, file *source.File) error {
	var ignored source.Errors // Compile reports them
	for _, d := range syntax.ParseFile(file, &ignored) {
		if d.Block != syntax.Includes {
			continue
		}
		for _, at := range r.included(name, d) {
			err := r.read(r.beside(name, strings.Trim(at.Text(), `"`)))
			if err == nil {
				continue
			}
			if _, placed := err.(*source.Error); !placed {
				err = at.Errorf("cannot include %v", err)
			}
			return err
		}
	}
	return nil
}

// pathSyntax is one of several paths on a line.
var pathSyntax = regexp.MustCompile(`"[^"]*"|\S+`)

// included returns the paths in an include. "a b" is one path if there is such a file, or if there is neither a nor b.
func (r *reader) included(file string, d *syntax.Decl) []source.Span {
	exists := func(at source.Span) bool {
		name := r.beside(file, strings.Trim(at.Text(), `"`))
		_, plainErr := r.stat(name)
		_, suffixedErr := r.stat(name + ".awn")
		return plainErr == nil || suffixedErr == nil
	}
	var paths []source.Span
	for _, match := range pathSyntax.FindAllStringIndex(d.At.Text(), -1) {
		paths = append(paths, source.Span{File: d.At.File, Start: d.At.Start + match[0], End: d.At.Start + match[1]})
	}
	if exists(d.At) || !slices.ContainsFunc(paths, exists) {
		return []source.Span{d.At}
	}
	return paths
}

// beside returns the path for a name that is written in a file.
func (r *reader) beside(file, name string) string {
	if r.fsys == nil {
		return filepath.ToSlash(source.Beside(file, name, ".awn"))
	}
	return path.Join(path.Dir(file), strings.ReplaceAll(name, `\`, "/"))
}

func (r *reader) load(name string) (*source.File, error) {
	if r.fsys == nil {
		return source.Read(name, source.MaxText)
	}
	data, err := fs.ReadFile(r.fsys, name)
	return source.Decode(name, data), err
}

func (r *reader) list(dir string) ([]fs.DirEntry, error) {
	if r.fsys == nil {
		return os.ReadDir(dir)
	}
	return fs.ReadDir(r.fsys, dir)
}

func (r *reader) readDir(dir string) error {
	entries, err := r.list(dir)
	if err != nil {
		return source.PathError(dir, err)
	}
	if !slices.ContainsFunc(entries, isModelFile) {
		return fmt.Errorf("%s: this directory has no .awn file", dir)
	}
	for _, e := range entries {
		if !isModelFile(e) {
			continue
		}
		if err := r.read(inside(dir, e.Name())); err != nil {
			return err
		}
	}
	return nil
}

func isModelFile(e fs.DirEntry) bool {
	hidden := strings.HasPrefix(e.Name(), ".")
	return !hidden && !e.IsDir() && strings.EqualFold(path.Ext(e.Name()), ".awn")
}

// inside returns the path of an entry of a directory. It tidies no "..", which may come after a link.
func inside(dir, name string) string {
	if strings.Contains(dir, "..") {
		return strings.TrimSuffix(dir, "/") + "/" + name
	}
	return path.Join(dir, name)
}
