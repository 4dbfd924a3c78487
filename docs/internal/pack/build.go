package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// A target is a system and a processor, as Go names them.
type target struct{ os, arch string }

func (t target) executable() string {
	if t.os == "windows" {
		return "awndb.exe"
	}
	return "awndb"
}

// build compiles the program into a folder of its own under dir, and returns its path.
func (t target) build(dir, stamp string) (string, error) {
	path := filepath.Join(dir, t.os+"_"+t.arch, t.executable())
	env := []string{"CGO_ENABLED=0", "GOOS=" + t.os, "GOARCH=" + t.arch}
	_, err := output(env, "go", "build", "-trimpath", "-buildvcs=false", linkerFlags(stamp), "-o", path, ".")
	return path, err
}

func linkerFlags(stamp string) string {
	return fmt.Sprintf("-ldflags=-s -w -X 'main.packageStamp=%s'", stamp)
}

// checkoutStamp returns what git archive would write into .stamp, with +dirty if the checkout has changes.
// Outside a checkout it returns "", and the program goes by that file.
func checkoutStamp() (string, error) {
	if _, err := os.Stat(".git"); err != nil {
		return "", nil
	}
	placeholder, err := os.ReadFile(".stamp")
	if err != nil {
		return "", err
	}
	format := strings.Trim(string(placeholder), "$\r\n")
	format = strings.TrimPrefix(format, "Format:")
	stamp, err := output(nil, "git", "log", "-1", "--no-show-signature", "--format=format:"+format)
	if err != nil {
		return "", err
	}
	changes, err := output(nil, "git", "status", "--porcelain")
	if changes != "" {
		stamp += "+dirty"
	}
	return stamp, err
}

// output runs a program with more variables in its environment, and returns what it prints.
func output(env []string, program string, args ...string) (string, error) {
	var complaint strings.Builder
	cmd := exec.Command(program, args...)
	cmd.Env = append(os.Environ(), env...)
	cmd.Stderr = &complaint
	out, err := cmd.Output()
	if err != nil {
		return "", fmt.Errorf("%s: %w\n%s", cmd, err, complaint.String())
	}
	return string(out), nil
}
