package snapshots

import (
	"bufio"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strings"
	"syscall"
	"testing"

	"awndb/awn/debug"
)

// TestMain is also the other process that some tests need.
func TestMain(m *testing.M) {
	job, path, _ := strings.Cut(os.Getenv("SNAPSHOTS_TEST_JOB"), " ")
	switch job {
	case "print":
		w := open(path)
		fmt.Print(w.Warning, text(w))
	case "stall":
		ok(WriteFile(path, "a snapshot", IsSnapshot, func(w io.Writer) error {
			fmt.Fprint(w, "half of it")
			fmt.Println("writing")
			_, err := io.ReadAll(os.Stdin)
			return err
		}))
	default:
		ok(flag.Set("rapid.seed", "1")) // unless the command line gives another
		m.Run()
	}
}

func process(job string) *exec.Cmd {
	cmd := exec.Command(must(os.Executable()))
	cmd.Env = append(os.Environ(), "SNAPSHOTS_TEST_JOB="+job)
	cmd.Stderr = os.Stderr
	return cmd
}

var modelPath = regexp.MustCompile(`(?m)^model = ".*/`)

// alike reports whether two snapshots differ at most in the way to their model.
func alike(a, b string) bool {
	return modelPath.ReplaceAllString(a, `model = "`) == modelPath.ReplaceAllString(b, `model = "`)
}

func TestReopeningInANewProcess(t *testing.T) {
	for _, name := range []string{"figure3-rfc", "discovery", "testdata/count.toml"} {
		w := open(name)
		dir := t.TempDir()
		w.Policy = debug.Policy{Random: true, Seed: 5}
		must(w.Tick(ctx, 40))
		ok(w.Capture().Save(filepath.Join(dir, "s.toml")))
		cmd := process("print s.toml")
		cmd.Dir = dir
		printed := string(must(cmd.Output()))
		if !alike(printed, text(w)) {
			t.Errorf("%s reopens as another session", name)
		}
	}
}

func TestKilledWhileSaving(t *testing.T) {
	old := text(small())
	path := write(filepath.Join(t.TempDir(), "s.toml"), old)
	cmd := process("stall " + path)
	must(cmd.StdinPipe())
	out := bufio.NewReader(must(cmd.StdoutPipe()))
	ok(cmd.Start())
	must(out.ReadString('\n'))
	ok(cmd.Process.Kill())
	if err := cmd.Wait(); err == nil || read(path) != old {
		t.Errorf("the process ended with %v and left\n%s", err, read(path))
	}
}

func TestSavingReplacesOnlyASnapshot(t *testing.T) {
	w := small()
	dir := t.TempDir()
	path := filepath.Join(dir, "s.toml")
	for _, other := range []string{
		read("testdata/count.toml"), read("testdata/count.awn"), "\x00\x01", `format = "awndb snapshots are nice"`,
		"# Notes\n\nOne begins so:\n\n" + text(w), "title = '''\nquoting\n" + text(w),
	} {
		write(path, other)
		wantText(t, w.Capture().Save(path), "is not a snapshot")
		if read(path) != other {
			t.Errorf("it replaced %.40q", other)
		}
	}
	wantText(t, w.Capture().Save(dir), "is not a snapshot")
	for _, own := range []string{"", text(open("triangle")), text(w)[:100]} {
		write(path, own)
		ok(w.Capture().Save(path))
		if !alike(read(path), text(w)) {
			t.Errorf("it kept %.40q", own)
		}
	}
}

func TestSavingKeepsLinkAndMode(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("it needs Unix files")
	}
	w := small()
	dir := t.TempDir()
	path := write(filepath.Join(dir, "s.toml"), "")
	link := filepath.Join(dir, "link")
	ok(os.Chmod(path, 0o600))
	ok(os.Symlink(path, link))
	ok(w.Capture().Save(link))
	if mode := must(os.Stat(path)).Mode(); mode != 0o600 || !alike(read(path), text(w)) {
		t.Errorf("the file has the mode %v and the text %.40q", mode, read(path))
	}
}

func TestFailedSavesLeaveNothingBehind(t *testing.T) {
	w := small()
	dir := t.TempDir()
	old := text(open("triangle"))
	path := write(filepath.Join(dir, "s.toml"), old)
	failed := func(err error, cause string) {
		t.Helper()
		wantText(t, err, dir, cause)
		untouched := read(path) == old && len(must(os.ReadDir(dir))) == 1
		namesTemporary := strings.Contains(fmt.Sprint(err), ".awndb-")
		if !untouched || namesTemporary {
			t.Errorf("after %v, the folder has %v", err, must(os.ReadDir(dir)))
		}
	}
	failed(WriteFile(path, "a snapshot", IsSnapshot, func(f io.Writer) error {
		fmt.Fprint(f, "half of it")
		return &os.PathError{Op: "write", Path: f.(*os.File).Name(), Err: syscall.ENOSPC}
	}), syscall.ENOSPC.Error())
	failed(WriteFile(path, "a snapshot", IsSnapshot, func(f io.Writer) error {
		return w.Capture().write(&limited{f, 100})
	}), "limit of 512 MiB")
	failed(w.Capture().Save(filepath.Join(dir, "absent", "s.toml")), "absent")
	ok(os.Chmod(path, 0o444))
	failed(w.Capture().Save(path), "permission denied")
	if os.Geteuid() > 0 { // root may write anywhere
		ok(os.Chmod(dir, 0o555))
		failed(w.Capture().Save(filepath.Join(dir, "new.toml")), "permission denied")
		ok(os.Chmod(dir, 0o755))
	}
}
