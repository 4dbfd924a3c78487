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
var models = []string{"olsr", "aodv", "election", "discovery"}

// givesWay is the built-in model whose name scenarios may use for a file or a folder of their own, which then goes first.
const givesWay = "aodv"

// BuiltinPrefix makes the name of a built-in model mean that, whatever files there are.
const BuiltinPrefix = "built-in:"

// IsModel reports whether a name is that of a model rather than of a scenario.
func IsModel(name string) bool {
	if strings.EqualFold(filepath.Ext(name), ".awn") {
		return true
	}
	info, err := os.Stat(name)
	if err != nil {
		return namesOnlyModel(name)
	}
	return info.IsDir() && !Known(name)
}

// namesOnlyModel reports whether a name is that of a built-in model, and of no built-in scenario.
func namesOnlyModel(name string) bool {
	return slices.Contains(models, strings.TrimPrefix(name, BuiltinPrefix)) && builtin(name) == nil
}

// builtinModel returns the built-in model that a name in a file means, or "".
func builtinModel(name, file string) string {
	plain, prefixed := strings.CutPrefix(name, BuiltinPrefix)
	if !slices.Contains(models, plain) || !prefixed && isHidden(name, file) {
		return ""
	}
	return plain
}

// isHidden reports whether a name in a file is that of a built-in model, but means something beside that file.
func isHidden(name, file string) bool {
	if name != givesWay {
		return false
	}
	path := source.Beside(file, name, ".awn")
	_, plainErr := os.Stat(path)
	_, suffixedErr := os.Stat(path + ".awn")
	return plainErr == nil || suffixedErr == nil
}

// unambiguous returns the name of a model, with BuiltinPrefix if it means a built-in one that a file could hide.
func unambiguous(name, file string) string {
	if builtinModel(name, file) == givesWay {
		return BuiltinPrefix + givesWay
	}
	return name
}

// ModelNote returns what to tell a user whose name for a model means something in dir, though a built-in one has it too.
// For any other name it returns "".
func ModelNote(name, dir string) string { return modelNote(name, someFileIn(dir)) }

func modelNote(name, file string) string {
	if !isHidden(name, file) {
		return ""
	}
	path := source.Printable(source.Nearby(modelFile(name, file)))
	return fmt.Sprintf(`the model %s is your own, at %s; the built-in one is "%s%[1]s"`, name, path, BuiltinPrefix)
}

// ModelPath returns a name by which OpenModel finds a model from any folder.
func ModelPath(name, dir string) string {
	file := someFileIn(dir)
	return cmp.Or(modelFile(name, file), unambiguous(name, file))
}

// modelFile returns the absolute path of the model that a file names, or "" for a built-in one.
func modelFile(name, file string) string {
	if builtinModel(name, file) != "" {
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
	files, err := readModelFiles(name, file)
	if err != nil {
		return nil, err
	}
	return awn.Compile(files)
}

func readModelFiles(name, file string) ([]*source.File, error) {
	switch builtin := builtinModel(name, file); builtin {
	case "olsr":
		return olsr.Files()
	case "aodv":
		return awn.ReadFiles(embedded, "models/aodv/aodv.awn")
	case "election", "discovery":
		return awn.ReadFiles(embedded, "models/"+builtin+".awn")
	}
	files, err := awn.ReadFiles(nil, source.Beside(file, name, ".awn"))
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return nil, fmt.Errorf("%w%s", err, source.Suggest(name, slices.Values(models)))
	case err != nil && files == nil && isHidden(name, file):
		return nil, fmt.Errorf("%w; %s", err, modelNote(name, file))
	}
	return files, err
}
