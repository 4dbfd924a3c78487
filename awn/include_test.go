package awn_test

import (
	"errors"
	"os"
	"strings"
	"testing"
	"testing/fstest"

	"awndb/awn"
)

func TestIncludes(t *testing.T) {
	fsys := fstest.MapFS{
		"m/main.awn":         {Data: []byte("INCLUDES:\n\t\"sub\\next.awn\", my types.awn\n\t../m/main.awn -- itself\n")},
		"m/my types.awn":     {Data: []byte("include sub")},
		"m/sub/next.awn":     {},
		"m/sub/other.AWN":    {},
		"m/sub/notes.txt":    {},
		"m/sub/.swap.awn":    {},
		"broken/main.awn":    {Data: []byte("-- first\ninclude gone.awn")},
		"empty/main.awn":     {Data: []byte("include notes")},
		"empty/notes/a.text": {},
	}
	for name, want := range map[string]string{
		"m/main.awn":      "m/main.awn m/sub/next.awn m/my types.awn m/sub/other.AWN",
		"broken/main.awn": "broken/main.awn:2:9: cannot include broken/gone.awn: file does not exist",
		"empty":           "empty/main.awn:1:9: cannot include empty/notes: this directory has no .awn file",
	} {
		files, err := awn.ReadFiles(fsys, name)
		var names []string
		for _, f := range files {
			names = append(names, f.Name)
		}
		got := strings.Join(names, " ")
		if err != nil {
			got, _, _ = strings.Cut(err.Error(), "\n")
		}
		if got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}

// A file is read once, by however many paths it is included.
func TestIncludesOnDisk(t *testing.T) {
	t.Chdir(t.TempDir())
	err := os.CopyFS(".", fstest.MapFS{
		"far/m/main.awn":  {Data: []byte("include ../types\ninclude ../m/../types.awn\ninclude ../../same.awn")},
		"far/types.awn":   {},
		"far/m/sub/.keep": {},
	})
	fileErr := os.Symlink("far/types.awn", "same.awn")
	dirErr := os.Symlink("far/m/sub", "near")
	if err := errors.Join(err, fileErr, dirErr); err != nil {
		t.Skip(err)
	}
	for _, name := range []string{"far/m/main.awn", "near/..", "near/../main"} {
		if files, err := awn.ReadFiles(nil, name); err != nil || len(files) != 2 {
			t.Errorf("%s: got %d files and %v", name, len(files), err)
		}
	}
}
