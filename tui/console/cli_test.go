package console_test

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestCommandLine builds the program and runs scripts on it, far from the checkout.
func TestCommandLine(t *testing.T) {
	bin := t.TempDir()
	dependOnSources(t, "../..")
	if out, err := exec.Command("go", "build", "-o", bin, "../..").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	testscript.Run(t, testscript.Params{
		Dir:  "testdata/cli",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "peak": peak},
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", bin+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("BIN", bin)
			return nil
		},
	})
}

// dependOnSources looks at each Go file, so that go test does not reuse a result once one has
// changed. The test's own binary would not show a change to code that only the program calls.
func dependOnSources(t *testing.T, root string) {
	err := filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
		case entry.IsDir() && entry.Name() == ".git":
			return fs.SkipDir
		case filepath.Ext(path) == ".go":
			_, err = os.Stat(path)
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

// status N COMMAND ARGS... runs a command that must exit with status N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		got = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(got) != args[0] {
		ts.Fatalf("the exit status is %d, want %s", got, args[0])
	}
}

// peak MIB INPUT ARGS... runs awndb on an input. It must succeed and, on Linux, never hold more than that.
func peak(ts *testscript.TestScript, _ bool, args []string) {
	most, err := strconv.Atoi(args[0])
	ts.Check(err)
	cmd := exec.Command(filepath.Join(ts.Getenv("BIN"), "awndb"), args[2:]...)
	cmd.Dir, cmd.Stderr = ts.MkAbs("."), ts.Stderr()
	in, err := cmd.StdinPipe()
	ts.Check(err)
	out, err := cmd.StdoutPipe()
	ts.Check(err)
	ts.Check(cmd.Start())

	// The system tells the peak of a process that is still there, so its input stays open until it has answered.
	replies := bufio.NewScanner(out)
	for command := range strings.Lines(ts.ReadFile(args[1])) {
		fmt.Fprint(in, command)
		replies.Scan()
		fmt.Fprintln(ts.Stdout(), replies.Text())
	}
	report, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", cmd.Process.Pid)) // other systems have none
	ts.Check(errors.Join(in.Close(), cmd.Wait()))
	if _, line, ok := strings.Cut(string(report), "VmHWM:"); ok {
		kib, err := strconv.Atoi(strings.Fields(line)[0])
		ts.Check(err)
		if kib>>10 > most {
			ts.Fatalf("the peak was %d MiB, want at most %d", kib>>10, most)
		}
	}
}
