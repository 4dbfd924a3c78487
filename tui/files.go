package tui

import (
	"fmt"
	"os"
	"runtime"
	"strings"

	"awndb/tui/internal/command"
)

// askSave offers the session's own snapshot, or else a name that is free.
func (a *app) askSave() {
	name := a.record.snapshot
	if name == "" || !a.record.isFree(name) {
		name = a.freeName(".snapshot.toml")
	}
	a.ask(command.Draft{Start: "save ", Offer: name})
}

func (a *app) askExport() { a.ask(command.Draft{Start: "export ", Offer: a.freeName(".mmd")}) }

// freeName names a file after the scenario, with a number if it would replace another session's.
func (a *app) freeName(extension string) string {
	stem := strings.ReplaceAll(a.scene.Session.Scenario.Name, string(os.PathSeparator), "-")
	if runtime.GOOS == "windows" {
		stem = strings.ReplaceAll(stem, ":", "-")
	}
	name := stem + extension
	for n := 2; !a.record.isFree(name); n++ {
		name = fmt.Sprintf("%s-%d%s", stem, n, extension)
	}
	return name
}

// askToReplace asks whether an order that was held back may replace a file after all.
func (a *app) askToReplace(o order, path string) {
	about := path
	if info, err := os.Stat(path); err == nil {
		about += " (" + aboutFile(info) + ")"
	}
	o.allowed = path
	a.open(&prompt{
		kind:   question,
		label:  "replace it? y/n ",
		help:   about + " is not this session's own",
		accept: func(string) { a.start(o) },
		cancel: func() { a.tell(path + " stays as it is") },
	})
}

// aboutFile gives the time and the size of a file.
func aboutFile(info os.FileInfo) string {
	size := fmt.Sprintf("%d kB", (info.Size()+999)/1000)
	if info.Size() >= 1e6 {
		size = fmt.Sprintf("%.1f MB", float64(info.Size())/1e6)
	}
	return info.ModTime().Format("2006-01-02 15:04") + ", " + size
}
