package shelf

import (
	"fmt"
	"io"
	"os"
	"regexp"
	"strconv"

	"awndb/awn/source"
)

// A Saved is the snapshot that a session was last saved to, as it was then.
// The session's file has it in a comment on its first line.
type Saved struct {
	Path          string // absolute
	Size, Changed int64  // in bytes, and in nanoseconds since 1970
}

const savedComment = "# saved as %q, size %d, time %d\n"

// SavedAs describes a file that has just been written.
func SavedAs(path string, info os.FileInfo) Saved {
	return Saved{Path: path, Size: info.Size(), Changed: info.ModTime().UnixNano()}
}

// Intact reports whether nobody has changed the snapshot since.
func (s Saved) Intact() bool {
	info, err := os.Stat(s.Path)
	return err == nil && s == SavedAs(s.Path, info)
}

func (s Saved) write(w io.Writer) error {
	if s.Path == "" {
		return nil
	}
	_, err := fmt.Fprintf(w, savedComment, s.Path, s.Size, s.Changed)
	return err
}

// A Head is what the first lines of a session's file say. What they do not say is zero.
type Head struct {
	Saved          Saved
	Step, Branches int // the cursor's step, and the number of branches
}

// extent matches the lines of a snapshot that give its number of branches and its cursor's step.
var extent = regexp.MustCompile(`\nbranches = (\d+)\ncursor = \{ branch = \d+, step = (\d+) \}\n`)

// Head reads the beginning of the session's file.
func (e Entry) Head() (h Head) {
	const headBytes = 16 << 10
	text := string(source.Head(e.Path, headBytes))
	var saved Saved
	_, err := fmt.Sscanf(text, savedComment, &saved.Path, &saved.Size, &saved.Changed)
	if err == nil {
		h.Saved = saved
	}
	if numbers := extent.FindStringSubmatch(text); numbers != nil {
		h.Branches, _ = strconv.Atoi(numbers[1]) // they are digits
		h.Step, _ = strconv.Atoi(numbers[2])
	}
	return h
}
