package console

import (
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

// The snapshot has the model as it was before there were views.
func TestOldFilesKeepTheirViews(t *testing.T) {
	c := open(t, "../../snapshots/testdata/version1-olsr.toml")
	run(t, c, "until optimal")
	path, _ := filepath.Abs("../../snapshots/testdata/version1-olsr.toml")
	if strings.Contains(read(t, path), "VIEWS") {
		t.Fatal("the fixture has views of its own")
	}
	questions := []string{"views", "properties", "export dot"}
	var implied []string
	for _, question := range questions {
		implied = append(implied, run(t, c, question).String())
	}

	run(t, c, "reload olsr")
	if c.Warning != "" || !strings.Contains(implied[0], "flooding") {
		t.Fatalf("the warning is %q, and the views were\n%s", c.Warning, implied[0])
	}
	for i, question := range questions {
		declared := run(t, c, question).String()
		declared = strings.Replace(declared, "; flooding: Flooding MPRs; routing: Routing MPRs", "", 1) // only those have comments
		if implied[i] != declared {
			t.Errorf("%s gives\n%s\nbut with today's model\n%s", question, implied[i], declared)
		}
	}
}

func TestOnlyScenariosKnowOLSR(t *testing.T) {
	list := exec.Command("go", "list", "-f", `{{.ImportPath}}: {{join .Imports " "}} {{join .TestImports " "}} {{join .XTestImports " "}} `,
		"awndb/tui/...", "awndb/awn/...")
	out, err := list.CombinedOutput()
	if err != nil || !strings.Contains(string(out), "awndb/tui/internal/pane: ") {
		t.Fatalf("%v\n%s", err, out)
	}
	for line := range strings.Lines(string(out)) {
		if name, imports, _ := strings.Cut(line, ":"); strings.Contains(imports, " awndb/olsr ") {
			t.Errorf("%s imports olsr; it should ask the model's views", name)
		}
	}
}
