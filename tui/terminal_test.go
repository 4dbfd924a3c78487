//go:build unix

package tui

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/charmbracelet/x/ansi"
	"github.com/charmbracelet/x/term"
	"github.com/charmbracelet/x/vt"
	"github.com/creack/pty"

	"awndb/awn/memory"
	"awndb/snapshots"
	"awndb/tui/console"
)

// TestMain lets the test binary stand in for awndb.
func TestMain(m *testing.M) {
	source, ok := os.LookupEnv("AWNDB_TEST_SOURCE")
	if !ok {
		os.Exit(m.Run())
	}
	memory.Prepare()
	if err := standIn(context.Background(), source); err != nil {
		fmt.Println(err)
		os.Exit(2)
	}
}

func standIn(ctx context.Context, source string) error {
	switch source {
	case "--resume":
		return Run(ctx, Options{Resume: true})
	case "console":
		w := must(snapshots.Open(ctx, "figure2", snapshots.Options{}))
		return console.New(w).Serve(ctx, console.Dialogue{In: os.Stdin, Out: os.Stdout, Err: os.Stderr, Terminal: true})
	}
	return Run(ctx, Options{Source: source})
}

// A terminal runs the screen in a pseudo-terminal that answers no query.
type terminal struct {
	testing.TB
	cmd         *exec.Cmd
	master, tty *os.File
	modes       *term.State // before the program ran
	mu          sync.Mutex
	screen      *vt.Emulator
	written     []byte // all that the program has
	changed     chan struct{}
}

func launch(t testing.TB, dir, source string, env ...string) *terminal {
	master, tty, err := pty.Open()
	if err != nil {
		t.Skip("no pseudo-terminal here:", err)
	}
	p := &terminal{TB: t, master: master, tty: tty, screen: vt.NewEmulator(80, 24), changed: make(chan struct{}, 1)}
	p.must(pty.Setsize(master, &pty.Winsize{Cols: 80, Rows: 24}))
	p.modes, err = term.GetState(tty.Fd())
	p.must(err)
	self, err := os.Executable()
	p.must(err)
	p.cmd = exec.Command(self)
	p.cmd.Dir = dir
	p.cmd.Env = []string{"AWNDB_TEST_SOURCE=" + source, "XDG_STATE_HOME=" + dir, "TERM=xterm-256color"}
	p.cmd.Env = append(p.cmd.Env, env...)
	p.cmd.Stdin = tty
	p.cmd.Stdout = tty
	p.cmd.Stderr = tty
	p.cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true, Setctty: true}
	p.must(p.cmd.Start())
	t.Cleanup(func() {
		p.cmd.Process.Kill() // it may have ended already
		master.Close()
		tty.Close()
	})
	go io.Copy(io.Discard, p.screen) // its answers
	go io.Copy(p, master)
	return p
}

func (p *terminal) must(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *terminal) Write(data []byte) (int, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	select {
	case p.changed <- struct{}{}:
	default:
	}
	p.written = append(p.written, data...)
	return p.screen.Write(data)
}

func (p *terminal) await(what string, ok func() bool) {
	p.Helper()
	giveUp := time.After(30 * time.Second)
	for {
		p.mu.Lock()
		done := ok()
		screen := p.screen.String()
		p.mu.Unlock()
		if done {
			return
		}
		select {
		case <-p.changed:
		case <-giveUp:
			p.Fatalf("never saw %s:\n%s", what, screen)
		}
	}
}

func (p *terminal) text() string {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.screen.String()
}

// expect types, and waits for a text.
func (p *terminal) expect(keys, text string) {
	p.Helper()
	_, err := p.master.WriteString(keys)
	p.must(err)
	p.await(text, func() bool { return strings.Contains(p.screen.String(), text) })
}

// restored waits for the program to end well, and to leave the terminal as it found it.
func (p *terminal) restored() {
	p.Helper()
	p.must(p.cmd.Wait())
	p.await("the normal screen", func() bool { return !p.screen.IsAltScreen() })
	if modes, err := term.GetState(p.tty.Fd()); err == nil && !reflect.DeepEqual(modes, p.modes) {
		p.Errorf("the terminal's modes are %v, were %v", modes, p.modes)
	}
}

func TestInATerminal(t *testing.T) {
	dir := t.TempDir()
	p := launch(t, dir, "")
	p.expect("", "figure3-rfc")
	p.expect("\r", "A OLSR:15")
	p.expect("\r\r\r", "step 3 ")
	p.expect("\x1b[D", "step 2 of 3")
	p.expect("smy run.toml\r", "saved my run.toml")
	p.expect("q", "")
	p.restored()
	w, err := snapshots.Open(t.Context(), filepath.Join(dir, "my run.toml"), snapshots.Options{})
	if err != nil || w.Cursor() != 2 || w.Branch().Len() != 3 {
		t.Fatalf("the saved snapshot is not at step 2 of 3: %v", err)
	}

	p = launch(t, dir, "--resume")
	p.expect("", "step 2 of 3")
	p.expect("ttt", "time 3 ")
	p.expect(":find false within 999\r", "esc stops it")
	p.must(p.cmd.Process.Signal(syscall.SIGHUP))
	p.restored()
	launch(t, dir, "--resume").expect("", "time 3 ")
}

func TestResumeInATerminal(t *testing.T) {
	dir := t.TempDir()
	launch(t, dir, "--resume").expect("", "there is no session to resume")

	// A file of an older version, and a scenario that is only looked at.
	old := start(t, "election", 80, 24)
	old.typeIn("tt")
	must(0, os.MkdirAll(filepath.Join(dir, "awndb"), 0o777))
	must(0, old.session.View().Capture().Save(filepath.Join(dir, "awndb", "last.toml")))
	p := launch(t, dir, "figure2")
	p.expect("", "? help")
	p.expect("q", "")
	p.restored()
	p = launch(t, dir, "--resume")
	p.expect("", "election  time 2 ")

	// Two screens at once.
	other := launch(t, dir, "discovery")
	other.expect("", "? help")
	p.expect("t", "time 3 ")
	other.expect("t", "time 1 ")
	for _, screen := range []*terminal{p, other} {
		screen.expect("q", "")
		screen.restored()
	}
	p = launch(t, dir, "")
	for _, name := range []string{"↺ election", "↺ discovery", "↺ last"} {
		p.expect("", name)
	}
}

func TestAStateFolderThatCannotBeWrittenIsReportedAtOnce(t *testing.T) {
	dir := t.TempDir()
	must(0, os.WriteFile(filepath.Join(dir, "awndb"), nil, 0o666))
	p := launch(t, dir, "figure2")
	p.expect("", "the session cannot be kept for --resume")
	p.expect("t", "time 1 ")
	p.expect("q", "")
	p.restored()
}

func TestABurstOfWheelEventsIsNoKeys(t *testing.T) {
	burst := strings.Repeat("\x1b[<65;10;10M", 200)
	p := launch(t, t.TempDir(), "")
	p.expect("", "▸ figure2")
	p.expect(burst, "▸ a shape…")
	p.expect("\r", ":load grid:4x4")
	p.expect("\r", "Transitions · grid:4x4")
	p.expect(":until time = 120\r"+burst, "time 120 ")
}

func TestEditingAndCopyingInATerminal(t *testing.T) {
	dir := t.TempDir()
	// This editor says where it was opened, and puts a line that it reads from the terminal in place of that one.
	const editor = `echo "at $1 of ${2##*/}"; read -r line; awk -v n="${1#+}" -v l="$line" 'NR == n { $0 = l } 1' "$2" > new; mv new "$2"`
	must(0, os.WriteFile(filepath.Join(dir, "editor"), []byte(editor), 0o666))
	p := launch(t, dir, "figure2", "VISUAL=sh editor", "PATH="+os.Getenv("PATH"), "SSH_TTY=/dev/pts/0")
	p.expect("", "? help")
	p.expect("2jjE", "write it? y/n")
	p.expect("y", "at +31 of olsr.awn")
	p.expect("        [[hello_time := nwo]]\r", "E opens the editor there")
	p.expect("E", "nwo]]\nat +31 of olsr.awn")
	p.expect("        [[hello_time := 99]]\r", "read the model my-olsr, which has changed")
	p.expect("t:print A.hello_time\r", " 99")

	p.expect("2gy", "copied 1 line")
	request := ansi.SetSystemClipboard("receive(msgs).")
	p.await("the request to copy", func() bool { return bytes.Contains(p.written, []byte(request)) })
	p.expect("q", "")
	p.restored()
}

func TestCtrlCInTheConsole(t *testing.T) {
	p := launch(t, t.TempDir(), "console")
	p.expect("", "(awndb)")
	p.expect("step 2\r", "OLSR:16\n(awndb)")
	p.expect("tick 5", "(awndb) tick 5")
	p.expect("\x03", "^C\n(awndb)")
	p.expect("step\r", "OLSR:17\n(awndb)")
	p.expect("find false within 999\r", " states, time ")
	p.expect("\x03", "cut short after")
	p.expect("", "scenario's\n(awndb)") // or the terminal would echo the next line before the prompt
	p.expect("print 41 + 1\r", "42\n(awndb)")
	if screen := p.text(); strings.Contains(screen, " MiB") || strings.Count(screen, "(awndb)") != 6 {
		t.Errorf("the progress or a spare prompt is left:\n%s", screen)
	}
	p.expect("\x04", "")
	p.restored()
}

func TestCtrlDEndsTheConsoleAtOnce(t *testing.T) {
	p := launch(t, t.TempDir(), "console")
	p.expect("", "(awndb)")
	p.expect("\x04", "")
	p.restored()
}

// BenchmarkFirstFrame starts the program in a terminal that answers no query.
func BenchmarkFirstFrame(b *testing.B) {
	for b.Loop() {
		p := launch(b, b.TempDir(), "figure2")
		p.expect("", "? help")
		b.StopTimer()
		p.expect("q", "")
		p.restored()
		b.StartTimer()
	}
}
