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

// maxLinks is as many links as the system follows in one path.
const maxLinks = 40

// Real returns the absolute path that a path leads to, through every link. What it names need not exist.
func Real(path string) string {
	if runtime.GOOS == "windows" { // which does resolve ".." as text
		path, _ = filepath.Abs(path) // "" at worst, which names nothing
	}
	if wd, err := os.Getwd(); err == nil && !filepath.IsAbs(path) {
		path = wd + separator + path
	}
	linksLeft := maxLinks
	return follow(path, &linksLeft)
}

// follow resolves the links in a path. If the path leads to nothing, it resolves the folder
// first, and then the last name, which may be a link to a file that is yet to be made.
// linksLeft counts such links down, so that a loop of them ends.
func follow(path string, linksLeft *int) string {
	if real, err := filepath.EvalSymlinks(path); err == nil {
		return real
	}
	dir, base := filepath.Split(strings.TrimRight(path, separator))
	if dir == "" {
		return path
	}
	dir = follow(dir, linksLeft)
	path = filepath.Join(dir, base)
	target, err := os.Readlink(path)
	if err != nil || *linksLeft == 0 {
		return path
	}
	*linksLeft--
	if !filepath.IsAbs(target) {
		target = dir + separator + target
	}
	return follow(target, linksLeft)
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
//
// If work/s.toml is a link to lib/s.toml, the name m.awn in it thus means lib/m.awn,
// unless there is only a work/m.awn.
func Beside(file, name, suffix string) string {
	name = filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
	if filepath.IsAbs(name) {
		return name
	}
	real := name                    // from the folder that the file really is in
	written := filepath.Clean(name) // from the path by which it was reached
	if inFolder(file) {
		real = filepath.Dir(Real(file)) + separator + name
		written = filepath.Join(filepath.Dir(file), name)
	}
	real = Absolute(real)
	if real == Absolute(written) {
		return written // as the user knows it
	}
	if !exists(real, suffix) && exists(written, suffix) {
		return written
	}
	return real
}

// inFolder reports whether a path is that of an ordinary file, or of one that is yet to be made.
func inFolder(file string) bool {
	if file == "" {
		return false
	}
	info, err := os.Stat(file)
	return err != nil || info.Mode().IsRegular()
}

// exists reports whether something is at a path, with or without a suffix.
func exists(path, suffix string) bool {
	_, plainErr := os.Stat(path)
	_, suffixedErr := os.Stat(path + suffix)
	return plainErr == nil || suffixedErr == nil
}

// Nearby returns an absolute path as it leads from the current folder, if it is in there.
func Nearby(path string) string {
	if relative, err := filepath.Rel(Real("."), path); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return path
}
