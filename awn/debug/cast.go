package debug

import (
	"fmt"
	"slices"

	"awndb/awn"
	"awndb/awn/internal/gist"
	"awndb/awn/value"
)

// Fate says what becomes of a message that is sent at a site, given the nodes that
// it reaches and those that it misses. It goes on from the message: "reaches B, C".
func Fate(site *awn.Site, reached, missed value.Value) string {
	names := func(nodes value.Value) string { return gist.Inside(Gist(nodes)) }
	switch {
	case !missed.Defined() && reached.IsEmpty():
		return "reaches nobody"
	case reached.IsEmpty() && missed.IsEmpty():
		return "is a groupcast to nobody"
	case !missed.Defined() || missed.IsEmpty():
		return "reaches " + names(reached)
	case site.IsUnicast():
		return "fails: " + names(missed) + " is out of range"
	case reached.IsEmpty():
		return "reaches nobody; out of range: " + names(missed)
	}
	return fmt.Sprintf("reaches %s; out of range: %s", names(reached), names(missed))
}

// aboutMissed says why step n, if it is a cast, has missed some nodes, and what the sender does about that.
func (s *Session) aboutMissed(n int) (reasons []awn.Reason, err error) {
	const explained = 5 // nodes
	log := s.Branch().Messages(n)
	if len(log) == 0 || log[len(log)-1].N != n {
		return nil, nil
	}
	cast := log[len(log)-1]
	missed := cast.Missed.Parts()
	if len(missed) == 0 {
		return nil, nil
	}
	for _, dest := range missed[:min(len(missed), explained)] {
		cause, err := s.whyOutOfRange(n, int(cast.Node), dest)
		if err != nil {
			return nil, err
		}
		reasons = append(reasons, remark(cause))
	}
	sender := s.Net.Addr(int(cast.Node))
	if next := s.Net.Site(cast.Move).OnFailure(); next != nil {
		return append(reasons, remark(fmt.Sprintf("so %s goes on at %s, which is for a unicast that fails", sender, next))), nil
	}
	return append(reasons, remark(fmt.Sprintf("%s goes on without learning of that", sender))), nil
}

func remark(text string) awn.Reason { return awn.Reason{Text: text, Plain: true} }

// whyOutOfRange says since when, before step n, a node has not heard a sender.
func (s *Session) whyOutOfRange(n, sender int, dest value.Value) (string, error) {
	if dest.Index() == sender {
		return "a node is never in its own range", nil
	}
	link := fmt.Sprintf("%s → %s", s.Net.Addr(sender), dest)
	b := s.Branch()
	for k := n - 1; k > 0; k-- {
		kind := b.Move(k).Kind
		mayRelink := kind == awn.Connect || kind == awn.Disconnect || kind == awn.Tick && s.Net.RelinkingAt(b.Time(k))
		if !mayRelink {
			continue
		}
		before, after, err := s.Around(k)
		if err != nil {
			return "", err
		}
		had := before.Range(sender).Has(dest)
		has := after.Range(sender).Has(dest)
		switch {
		case had && !has:
			return fmt.Sprintf("the link %s was cut in step %d, at time %d", link, k, b.Time(k)), nil
		case has && !had:
			return fmt.Sprintf("the link %s came in step %d, at time %d: too late, as the sending had begun", link, k, b.Time(k)), nil
		}
	}
	return fmt.Sprintf("there has never been a link %s", link), nil
}

// aboutEnd says what has come, up to the cursor, of a sending that step n has begun.
func (s *Session) aboutEnd(n int) ([]awn.Reason, error) {
	begun := s.Branch().Move(n)
	if begun.Kind != awn.Transmit {
		return nil, nil
	}
	for k := n + 1; k <= s.Cursor(); k++ {
		move := s.Branch().Move(k)
		if move.Kind == awn.Transmit && move.Home() == begun.Home() { // a restart has lost the first
			break
		}
		if move.Kind != awn.Cast || move.Home() != begun.Home() {
			continue
		}
		log := s.Branch().Messages(k)
		cast := log[len(log)-1]
		end := remark(fmt.Sprintf("in step %d, at time %d, it %s", k, cast.Time, Fate(s.Net.Site(move), cast.Dests, cast.Missed)))
		causes, err := s.aboutMissed(k)
		end.Parts = causes
		return []awn.Reason{end}, err
	}
	return nil, nil
}

// failure returns the failed unicast that has led a process to where it is in step n, or nil.
// That is one whose continuation for failure it has taken since it was at its main choice.
func (t *tracer) failure(node, n, proc int) *moment {
	if !slices.ContainsFunc(t.Net.Sites, func(s *awn.Site) bool { return s.OnFailure() != nil }) {
		return nil
	}
	for m := range t.moments(node, n) {
		if len(m.passesOf(proc)) == 0 {
			continue
		}
		p := m.before[proc]
		if m.move.Kind == awn.Cast && !m.arrives() {
			fails := p.Sending.Dests.IsEmpty() && p.At.OnFailure() != nil
			if fails {
				return m
			}
		}
		receives := slices.ContainsFunc(m.passesOf(proc), func(p awn.Pass) bool { return p.Site.IsReceive() })
		wasIdle := p.Sending == nil && atMainChoice(t.Net.Runs(node).Roots[proc], p.At)
		if receives || wasIdle {
			break
		}
	}
	return nil
}

// unsent returns the message of a unicast that fails at a moment.
func (m *moment) unsent() value.Value { return m.before[m.move.Proc].Sending.Msg }

// failedLink describes a unicast that fails at a moment.
func (m *moment) failedLink() Link {
	link := m.link(roleFailed, m.unsent())
	link.Missed = m.before[m.move.Proc].Sending.Missed()
	return link
}
