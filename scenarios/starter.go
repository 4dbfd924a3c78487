package scenarios

import (
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"awndb/awn/source"
	"awndb/scenarios/document"
)

// Starter returns a scenario NAME.toml and a model to go with it, by their paths.
// The model is a small one in NAME.awn, or a copy of a built-in one in the folder NAME.
func Starter(name, from string) (map[string]string, error) {
	_, base := filepath.Split(name)
	if strings.Trim(base, ".") == "" || strings.Contains(base, `\`) {
		return nil, fmt.Errorf("found %q, want a name for the new files, such as flood", source.Clip(name))
	}
	if from != "" && !slices.Contains(models, from) {
		return nil, fmt.Errorf("found %q, want a built-in model: %s", source.Clip(from), strings.Join(models, ", "))
	}
	files := map[string]string{}
	var model, rest string // for the scenario
	if from == "" {
		text, err := embedded.ReadFile("starter/starter.awn")
		if err != nil {
			return nil, err
		}
		files[name+".awn"] = string(text)
		model = base + ".awn"
		rest = "\n[node.A]\nstart = 1\n"
	} else {
		m, err := OpenModel(BuiltinPrefix+from, "")
		if err != nil {
			return nil, err
		}
		for _, f := range m.Files {
			files[name+string(filepath.Separator)+path.Base(f.Name)] = f.Text
		}
		model = "./" + base                       // which is no built-in model's name
		if slices.Contains(m.Names(), "newpkt") { // such a model waits for data
			rest = "\n[[event]]\nat = 0\ndo = \"inject A hello C\"\n"
		}
	}
	files[name+".toml"] = fmt.Sprintf(`title = %s
model = %s
links = [
  { from = "A", to = "B" },
  { from = "B", to = "C" },
]
%s`, document.Quote(base), document.Quote(model), rest)
	return files, nil
}
