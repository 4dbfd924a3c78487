package debug

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/scenarios"
)

// Origin is held against messages that say where they come from. A generated model comes in two versions that take
// the same steps. In one, each message carries a tag with the node and the time at which it was made. Origin
// is shown the other, whose messages are mostly equal. A and B send to C, which relays to D.

// In these texts, <…> is only in the version with tags. So words such as #less stand for the signs with those brackets.
const taggedModel = `
TYPES: MSG = ping(n: Int<, tag: IP x Int>)
VARIABLES: msg, m, kept: MSG; q, rest, log: [MSG]; box: Pow(MSG); k, left: Int; seen: [Int]
    rows, others: [Int x Bool< x (IP x Int)>]; shelf: Int +-> MSG
    <t: IP x Int; tags: [IP x Int]>
FUNCTIONS:
    last([x]) := x
    last(_ : xs) := last(xs)
    front([_]) := []
    front(x : xs) := x : front(xs)
    insert(x, []) := [x]
    insert(x, y : ys) := if n(x) #less n(y) then x : y : ys else y : insert(x, ys)
proc START() := [index(self) #less 2] SOURCE(4) + [self = "C"] $start + [self = "D"] SINK([]<, []>)
proc SOURCE(left) :=
    [left #more 0 & now % 3 = index(self) & k in {1, 2}] unicast("C", ping(k<, (self, now)>)). SOURCE(left - 1)
proc SINK(seen<, tags>) := [now % 4 = 0] receive(msg). SINK(append(seen, n(msg))<, append(tags, tag(msg))>)
$relay
$queue
NODE: START() #beside $empty`

type queueKind struct {
	text   string
	merges bool // equal messages, so that a doubt is right
}

const fromTheFront = ` + [q = msg : rest] (send(msg). Q(rest) + receive(m). Q($put))`

var queueKinds = map[string]queueKind{
	"first in, first out": {text: listQueue("append(q, m)")},
	"last in, first out":  {text: listQueue("m : q")},
	"drops the new":       {text: listQueue("if length(q) #less 2 then append(q, m) else q")},
	"drops the old":       {text: listQueue("if length(q) #less 2 then q ++ [m] else append(tail(q), m)")},
	"drops repeats":       {text: listQueue("if exists x in q. n(x) = n(m) then q else append(q, m)")},
	"sorts":               {text: listQueue("insert(m, q)")},
	"takes the last": {text: `proc Q(q) := receive(m). Q(append(q, m))
    + [q != []] (send(last(q)). Q(front(q)) + receive(m). Q(append(q, m)))`},
	"overwrites by key": {text: `proc Q(shelf) := receive(m). Q(shelf[n(m) := m])
    + [shelf != {}] [(k, msg) = min(shelf)] (send(msg). Q({(i, x) in shelf | i != k}) + receive(m). Q(shelf[n(m) := m]))`},
	"is a set": {merges: true, text: `proc Q(box) := receive(m). Q(<if exists x in box. n(x) = n(m) then box else >box union {m})
    + [msg in box] (send(msg). Q(box \ {msg}) + receive(m). Q(<if exists x in box. n(x) = n(m) then box else >box union {m}))`},
}

func listQueue(put string) string {
	return strings.ReplaceAll("proc Q(q) := receive(m). Q($put)"+fromTheFront, "$put", put)
}

type relayKind struct{ start, text string }

var relayKinds = map[string]relayKind{
	"passes on": {"R()", `proc R() := [now % 4 = 3] receive(msg). unicast("D", msg). R()`},
	"rebuilds":  {"R()", `proc R() := [now % 4 = 3] receive(msg). [msg = ping(k<, t>)] unicast("D", ping(k<, t>)). R()`},
	"counts":    {"R()", `proc R() := [now % 4 = 3] receive(msg). unicast("D", msg[n := n(msg) + 1]). R()`},
	"stores fields": {"R([])", `proc R(rows) := receive(msg). R((n(msg), true<, tag(msg)>) : rows)
    + [now % 5 = 4 & rows = (k, _<, t>) : others] unicast("D", ping(k<, t>)). R(others)`},
	"lags by one": {"receive(kept). R(kept)", `proc R(kept) := receive(msg). unicast("D", ping(n(kept)<, tag(kept)>)). R(msg)`},
	"logs and reports": {"R([])", `proc R(log) := receive(msg). R(append(log, msg))
    + [now % 5 = 4 & log != []] unicast("D", ping(1<, (self, now)>)). R(log)`},
}

// versionsOf returns a model's text without tags and with them.
func versionsOf(queue queueKind, relay relayKind) (plain, tagged string) {
	empty := "Q({})"
	if strings.HasPrefix(queue.text, "proc Q(q)") {
		empty = "Q([])"
	}
	text := strings.NewReplacer("$start", relay.start, "$relay", relay.text, "$queue", queue.text, "$empty", empty).Replace(taggedModel)
	text = strings.ReplaceAll(text, "+->", "#maps")
	for i, piece := range strings.FieldsFunc(text, func(r rune) bool { return r == '<' || r == '>' }) {
		tagged += piece
		if i%2 == 0 {
			plain += piece
		}
	}
	signs := strings.NewReplacer("#less", "<", "#more", ">", "#beside", "<<", "#maps", "+->")
	return signs.Replace(plain), signs.Replace(tagged)
}

func runRandomly(t *testing.T, text string, seed uint64) *Session {
	model, err := awn.Compile([]*source.File{source.NewFile("model", text)})
	if err != nil {
		t.Fatal(err)
	}
	s := New(must(scenarios.Open("complete:4", model)).Network)
	s.Policy = Policy{Random: true, Seed: seed}
	must(s.Tick(t.Context(), 40))
	return s
}

func TestOriginAgreesWithTagsThatItIsNotShown(t *testing.T) {
	for _, queueName := range slices.Sorted(maps.Keys(queueKinds)) {
		for _, relayName := range slices.Sorted(maps.Keys(relayKinds)) {
			t.Run(queueName+"/"+relayName, func(t *testing.T) {
				queue := queueKinds[queueName]
				plain, tagged := versionsOf(queue, relayKinds[relayName])
				checked := 0
				for seed := range uint64(8) {
					checked += checkOrigins(t, runRandomly(t, plain, seed), runRandomly(t, tagged, seed), queue.merges)
				}
				if checked == 0 {
					t.Error("no message has reached D")
				}
			})
		}
	}
}

// checkOrigins asks for the origin of each number that D has seen, and returns how many those are.
func checkOrigins(t *testing.T, plain, tagged *Session, mayDoubt bool) (checked int) {
	const sink = 3
	if plain.Cursor() != tagged.Cursor() {
		t.Fatal("the two versions take different steps")
	}
	seen := plain.Net.Var("seen")
	tags := tagged.Machine().Var(sink, tagged.Net.Var("tags").Slot).Elems()
	for n := 1; n <= plain.Cursor(); n++ {
		if len(must(plain.State(plain.Branch(), n)).Var(sink, seen.Slot).Parts()) == checked {
			continue
		}
		chain := must(plain.Origin(t.Context(), n, sink, seen, nil)).Chain
		if !endsAt(chain, tags[checked], tagged, mayDoubt) {
			t.Fatalf("step %d has the tag %s, but the chain is%s", n, tags[checked], spellChain(plain.Net, chain))
		}
		checked++
	}
	return checked
}

// endsAt reports whether a chain ends where a tag was made or, if it may be in doubt, names a cast that has carried the tag.
func endsAt(chain []Link, tag value.Value, tagged *Session, mayDoubt bool) bool {
	if len(chain) == 0 {
		return false
	}
	if last := chain[len(chain)-1]; last.Role == roleGenerated {
		return value.Equal(tag, value.Tuple(tagged.Net.Addr(int(last.Node)), value.Int(int64(last.Time))))
	}
	carriesTag := func(l Link) bool {
		log := tagged.Branch().Messages(l.Step)
		return l.Role == "maybe sent" && log[len(log)-1].Msg.Contains(tag)
	}
	return mayDoubt && slices.ContainsFunc(chain, carriesTag)
}

func spellChain(net *awn.Network, chain []Link) (text string) {
	for _, l := range chain {
		text += fmt.Sprintf("\n%d t%d %s %s %s", l.Step, l.Time, net.Nodes[l.Node], l.Role, l.Msg)
	}
	return text
}
