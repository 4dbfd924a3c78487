package source

import (
	"os"
	"path/filepath"
	"runtime"
	"strings"
)

// The functions of path/filepath work on text: they take "link/.." for ".", where the
// system goes to the folder above the link's target. These do as the system does.

const separator = string(filepath.Separator)

// Real returns the absolute path that a path leads to, through every link. What it names need not exist.
func Real(path string) string {
	if runtime.GOOS == "windows" { // which does resolve ".." as text
		path, _ = filepath.Abs(path) // "" at worst, which names nothing
	}
	if wd, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		path = wd + separator + path
	}
	links := 40 // as many as the system follows
	return follow(path, &links)
}

func follow(path string, links *int) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		return real
	}
	dir, base := filepath.Split(strings.TrimRight(path, separator))
	if dir == "" {
		return path
	}
	dir = follow(dir, links)
	path = filepath.Join(dir, base)
	target, err := os.Readlink(path)
	if err != nil || *links == 0 {
		return path
	}
	*links--
	if !filepath.IsAbs(target) {
		target = dir + separator + target
	}
	return follow(target, links)
}

// Absolute returns a path that names the same from any folder. Unlike Real, it leaves a link at the end as it is.
func Absolute(path string) string {
	dir, base := filepath.Split(path)
	return filepath.Join(Real(dir), base)
}

// Beside returns the path for a name that is written in a file, which is relative to the folder that
// the file really is in. If nothing is there, with or without some suffix, but the name leads
// somewhere from the path by which the file was reached, it means that. A file that is in no
// folder, such as a pipe or "", counts as being in the current one.
func Beside(file, name, suffix string) string {
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if filepath.IsAbs(name) {
		return name
	}
	real, written := name, filepath.Clean(name)
	if info, err := os.Stat(file); file != "" && (err != nil || info.Mode().IsRegular()) {
		real = filepath.Dir(Real(file)) + separator + name
		written = filepath.Join(filepath.Dir(file), name)
	}
	exists := func(path string) bool {
		_, plain := os.Stat(path)
		_, suffixed := os.Stat(path + suffix)
		return plain == nil || suffixed == nil
	}
	if real = Absolute(real); real == Absolute(written) || !exists(real) && exists(written) {
		return written
	}
	return real
}

// Nearby returns an absolute path as it leads from the current folder, if it is in there.
func Nearby(path string) string {
	if relative, err := filepath.Rel(Real("."), path); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return path
}
