package scenarios

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/olsr"
)

// models are the built-in ones.
var models = []string{"olsr", "election", "discovery"}

// IsModel reports whether a name is that of a model rather than of a scenario.
func IsModel(name string) bool {
	if strings.EqualFold(filepath.Ext(name), ".awn") {
		return true
	}
	info, err := os.Stat(name)
	if err != nil {
		return name == "olsr" // the other built-in models share their names with scenarios
	}
	return info.IsDir() && !Known(name)
}

// ModelPath returns a name by which OpenModel finds a model from any folder.
func ModelPath(name, dir string) string { return cmp.Or(modelFile(name, someFileIn(dir)), name) }

// modelFile returns the absolute path of the model that a file names, or "" for a built-in one.
func modelFile(name, file string) string {
	if slices.Contains(models, name) {
		return ""
	}
	return source.Absolute(source.Beside(file, name, ".awn"))
}

// someFileIn returns the path of a made-up file in dir, for functions that look for names beside a file.
func someFileIn(dir string) string {
	if dir == "" {
		return ""
	}
	return dir + string(filepath.Separator) + ".awndb"
}

// OpenModel compiles a built-in model, or the one at a path relative to dir.
func OpenModel(name, dir string) (*awn.Model, error) { return openModel(name, someFileIn(dir)) }

// openModel compiles the model that a file names.
func openModel(name, file string) (*awn.Model, error) {
	var files []*source.File
	var err error
	switch {
	case name == "olsr":
		files, err = olsr.Files()
	case slices.Contains(models, name):
		files, err = awn.ReadFiles(embedded, "models/"+name+".awn")
	default:
		files, err = awn.ReadFiles(nil, source.Beside(file, name, ".awn"))
		if errors.Is(err, fs.ErrNotExist) {
			err = fmt.Errorf("%w%s", err, source.Suggest(name, slices.Values(models)))
		}
	}
	if err != nil {
		return nil, err
	}
	return awn.Compile(files)
}
