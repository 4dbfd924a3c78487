package tui

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"

	tea "github.com/charmbracelet/bubbletea"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/scenarios"
	"awndb/snapshots"
	"awndb/tui/internal/command"
)

// openEditor opens the user's editor at the last error in a file, or else at the selected line.
func (a *app) openEditor() {
	model := a.scene.Net.Files
	at := cmp.Or(a.fault, a.selectedText())
	if at.File == nil {
		at = a.scene.Now.Proc(a.scene.Process.Node, a.scene.Process.Proc).At.At
	}
	if !slices.Contains(model, at.File) { // the error is in a file that could not be opened
		a.runEditor(at.File.Name, at.Line())
		return
	}
	if path := a.onDisk(at.File); path != "" {
		a.runEditor(path, at.Line())
		return
	}
	a.offerCopy(at)
}

// onDisk returns the path from which reload would read a file of the model, or "" if there is none.
func (a *app) onDisk(file *source.File) string {
	model := a.scene.Session.ModelPath()
	if model == "" {
		return ""
	}
	files, _ := awn.ReadFiles(nil, model) // those before an error count
	path := ""
	for _, f := range files {
		if source.Real(f.Name) == source.Real(file.Name) {
			return f.Name
		}
		if filepath.Base(f.Name) == filepath.Base(file.Name) { // a snapshot keeps no more of the name
			path = f.Name
		}
	}
	return path
}

// offerCopy asks whether to write the model into a folder, turn the session to that, and edit it there.
func (a *app) offerCopy(at source.Span) {
	s := a.scene.Session
	name := strings.TrimPrefix(s.Scenario.ModelName, scenarios.BuiltinPrefix)
	stem := "my-" + strings.TrimSuffix(filepath.Base(name), ".awn")
	folder := stem
	for n := 2; exists(folder); n++ {
		folder = fmt.Sprintf("%s-%d", stem, n)
	}
	why := "is built in"
	if s.ModelPath() != "" {
		why = "is only in the snapshot"
	}
	help := fmt.Sprintf("The model %s %s. To edit it, the session can go on with a copy in the folder %s.",
		name, why, folder)
	a.open(&prompt{
		kind:   question,
		label:  "write it? y/n ",
		help:   help,
		cancel: func() { a.tell("Nothing is written.") },
		accept: func(string) {
			if err := writeCopy(folder, s.Net.Files); err != nil {
				a.fail(err)
				return
			}
			reload := command.Reload{Model: "./" + folder}
			edit := func() { a.runEditor(filepath.Join(folder, filepath.Base(at.File.Name)), at.Line()) }
			a.start(order{command: reload, line: reload.String(), then: edit})
		},
	})
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

func writeCopy(folder string, files []*source.File) error {
	if err := os.Mkdir(folder, 0o777); err != nil {
		return source.PathError(folder, err)
	}
	replaceNone := func(string) bool { return false }
	for _, f := range files {
		err := snapshots.WriteFile(filepath.Join(folder, filepath.Base(f.Name)), "new", replaceNone, func(w io.Writer) error {
			_, err := io.WriteString(w, f.Text)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// edited is the message that says that the editor has ended.
type edited struct {
	editor string
	err    error
}

func (a *app) runEditor(path string, line int) {
	if !exists(path) {
		a.fail(fmt.Errorf("%s is no file that an editor could open", source.Printable(path)))
		return
	}
	editor := cmp.Or(os.Getenv("VISUAL"), os.Getenv("EDITOR"), usualEditor())
	cmd := editorCommand(editor, source.Absolute(path), line)
	cmd.Stdin = os.Stdin // the terminal itself, not our reader of it
	a.later(tea.ExecProcess(cmd, func(err error) tea.Msg { return edited{editor, err} }))
}

func usualEditor() string {
	if runtime.GOOS == "windows" {
		return "notepad"
	}
	return "vi"
}

// editorCommand returns the command that opens a file at a line. The editor may have arguments, as "code --wait" does.
func editorCommand(editor, path string, line int) *exec.Cmd {
	words := strings.Fields(editor)
	if len(words) == 0 {
		return editorCommand(usualEditor(), path, line)
	}
	args := []string{fmt.Sprint("+", line), path}
	switch strings.TrimSuffix(filepath.Base(words[0]), ".exe") {
	case "code", "code-insiders", "codium":
		args = []string{"--goto", fmt.Sprint(path, ":", line)}
	case "subl", "zed", "hx":
		args = []string{fmt.Sprint(path, ":", line)}
	case "notepad":
		args = []string{path}
	}
	if runtime.GOOS == "windows" {
		return exec.Command(words[0], append(words[1:], args...)...)
	}
	return exec.Command("/bin/sh", append([]string{"-c", editor + ` "$@"`, "sh"}, args...)...)
}

// afterEditor reloads, unless the editor has failed or the user has left it with an error on purpose.
func (a *app) afterEditor(e edited) {
	a.later(tea.EnableMouseCellMotion) // Bubble Tea restores all but the mouse
	if e.err != nil {
		const advice = "$VISUAL or $EDITOR names it, and R reloads"
		a.fail(fmt.Errorf("the editor %s has failed (%w), so nothing is reloaded; %s", e.editor, e.err, advice))
		return
	}
	if a.job == nil {
		a.overlays = nil
		a.run(command.Reload{})
	}
}
