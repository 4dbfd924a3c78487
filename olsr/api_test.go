package olsr_test

import (
	"testing"

	"awndb/awn"
	"awndb/awn/value"
	"awndb/olsr"
)

// The program itself goes by the model's views. These functions are for other programs.

func TestAuditJudgesTheRoutingSets(t *testing.T) {
	r := start(t, "figure2")
	auditor := olsr.Audit(r.Model).New(r.Machine)
	if got := auditor.Report("optimal", 0); got.Good != 0 || got.Total != 6 {
		t.Errorf("at the start %d of %d routes are optimal, want 0 of 6", got.Good, got.Total)
	}
	r.until(80)
	if !olsr.Audit(r.Model).New(r.Machine).Holds("optimal") {
		t.Error("the routes do not become optimal")
	}
	if olsr.Audit(start(t, "election").Model) != (*awn.Audit)(nil) {
		t.Error("a model without routes has an audit")
	}
}

func TestLastLinkIsTheAdvertisedOneThatARouteEndsWith(t *testing.T) {
	r := start(t, "line:3").until(80)
	rs := r.Model.Var("rs")
	lastLink := func(route string) (*awn.Var, value.Value) {
		return olsr.LastLink(r.Model, &r.State, 0, rs, r.eval(route))
	}
	holder, link := lastLink("(C, B, 2)")
	if holder != r.Model.Var("rts") || link.Elems()[0].Name() != "B" || link.Elems()[1].Name() != "C" {
		t.Errorf("the route to C ends with %s", link)
	}
	if holder, _ := lastLink("(B, B, 1)"); holder != nil {
		t.Errorf("a direct route ends with a link of %s", holder.Name)
	}
}
