package tui

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"awndb/awn/source"
	"awndb/tui/internal/command"
	"awndb/tui/internal/pane"
)

// folders has the entries of those that the picker of sources has read, by their paths as they were typed.
type folders map[string][]folderEntry

type folderEntry struct {
	name string
	info os.FileInfo // of what a link leads to
}

// read returns the entries of a folder that are not hidden. Its path is "" or ends in a slash.
func (f folders) read(folder string) ([]folderEntry, error) {
	if entries, known := f[folder]; known {
		return entries, nil
	}
	path := command.ExpandHome(folder)
	listed, err := os.ReadDir(path + ".")
	if err != nil {
		return nil, source.PathError(folder, err)
	}
	f[folder] = nil
	for _, e := range listed {
		if strings.HasPrefix(e.Name(), ".") {
			continue
		}
		info, err := os.Stat(path + e.Name())
		if err == nil && (info.IsDir() || info.Mode().IsRegular()) {
			f[folder] = append(f[folder], folderEntry{e.Name(), info})
		}
	}
	return f[folder], nil
}

// list returns the folders in a folder, its files, and the way up.
func (f folders) list(folder string) []opening {
	entries, err := f.read(folder)
	if err != nil {
		return []opening{{name: "✗", about: err.Error()}}
	}
	var inner, files []opening
	for _, e := range entries {
		if e.info.IsDir() {
			inner = append(inner, e.opening(folder))
		} else {
			files = append(files, e.opening(folder))
		}
	}
	up := filepath.ToSlash(filepath.Join(command.ExpandHome(folder), ".."))
	return slices.Concat(inner, files, []opening{{"../", "", pane.SetFilter{To: strings.TrimSuffix(up, "/") + "/"}}})
}

func (e folderEntry) opening(folder string) opening {
	if e.info.IsDir() {
		return opening{e.name + "/", "", pane.SetFilter{To: folder + e.name + "/"}}
	}
	return opening{e.name, aboutFile(e.info), loads(command.ExpandHome(folder) + e.name)}
}

// preview returns the newest few files of the current folder that look like sources, and the way to all.
func (f folders) preview() (openings []opening) {
	const few = 4
	entries, _ := f.read("") // the way to all shows any error
	entries = slices.DeleteFunc(slices.Clone(entries), func(e folderEntry) bool {
		return !slices.Contains([]string{".toml", ".json", ".dot", ".gv", ".txt"}, strings.ToLower(filepath.Ext(e.name)))
	})
	slices.SortStableFunc(entries, func(x, y folderEntry) int { return y.info.ModTime().Compare(x.info.ModTime()) })
	for _, e := range entries[:min(len(entries), few)] {
		openings = append(openings, e.opening(""))
	}
	return append(openings, opening{"./", "All files and folders: your scenarios, snapshots and dumps", pane.SetFilter{To: "./"}})
}
