package scenarios_test

import (
	"fmt"
	"os"
	"path/filepath"
	"testing"

	"awndb/awn"
	"awndb/scenarios"
)

const office = `
unchecked = true
nodes = ["door", "B", "lab", "desk", "attic", "roof"]
links = [{ from = "door", to = "B" }]

[node.lab]
sqn = 7

[properties]
A = "true"
lofty = "attic.sqn > 0"
busy = "desk.sqn > 0"

[[event]]
at = 3
do = "restart roof"
`

func TestAFamilyKeepsWhatIsNamed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "office.toml")
	if err := os.WriteFile(path, []byte(office), 0o644); err != nil {
		t.Fatal(err)
	}
	s := must(scenarios.Open(path, nil))
	family := s.Family(must(s.Formula("busy & A")))
	member := must(family.Member(5, []awn.Link{{From: 0, To: 4, Metric: 2}, {From: 4, To: 0, Metric: 3}}))
	if got, want := fmt.Sprint(member.Nodes, family.LeftOut), "[lab desk roof B C] [lofty]"; got != want { // A is a property
		t.Errorf("got the nodes and the lost properties %s, want %s", got, want)
	}

	fact := must(member.Formula("lab.sqn = 7 & !busy & A & range(lab) = {C} & metric(lab, C) = 2 & metric(C, lab) = 3"))
	if !must(member.NewMachine(member.Start).Eval(fact, awn.Home{})).IsTrue() {
		t.Errorf("this has other values or links:\n%s", member.Filled())
	}
	if _, err := member.Formula("lofty"); err == nil || !member.Eventful(2) {
		t.Errorf("this should have the event, and no property about the attic:\n%s", member.Filled())
	}
	refills(t, member)
}
