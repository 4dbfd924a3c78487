package lazy

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"awndb/awn/value"
)

// first returns the first members of a set in its own order.
func first(n int, set value.Value) (texts []string) {
	for x := range set.All() {
		texts = append(texts, x.String())
		if len(texts) == n {
			break
		}
	}
	return texts
}

// drawn returns the members that many random draws give, sorted.
func drawn(set value.Value) string {
	r := rand.New(rand.NewPCG(1, 2))
	seen := value.Empty
	for range 300 {
		if x := set.Random(r); x.Defined() {
			seen = seen.Union(value.Set(x))
		}
	}
	return seen.String()
}

func TestIntervals(t *testing.T) {
	n := value.Int
	for _, c := range []struct {
		low, high    value.Value
		order, drawn string
	}{
		{n(1), n(3), "1 2 3", "{1, 2, 3}"},
		{n(2), n(2), "2", "{2}"},
		{n(3), n(1), "", "{}"},
		{n(-1), value.Inf, "-1 0 1 2 3", "{}"},
		{value.NegInf, n(1), "1 0 -1 -2 -3", "{}"},
		{value.NegInf, value.Inf, "0 1 -1 2 -2", "{}"},
		{n(math.MaxInt64), value.Inf, "9223372036854775807 ∞", "{}"},
		{value.NegInf, n(math.MinInt64), "-9223372036854775808 -∞", "{}"},
	} {
		set := Interval(c.low, c.high)
		if got := strings.Join(first(5, set), " "); got != c.order || drawn(set) != c.drawn {
			t.Errorf("%s..%s: got %s, and drew %s", c.low, c.high, got, drawn(set))
		}
	}
	all := first(400, Interval(value.NegInf, value.Inf))
	if i := slices.Index(all, "∞"); i != 201 || all[i+1] != "-∞" || slices.Contains(all[i+1:], "∞") {
		t.Errorf("the ends do not come once, after 100 and -100: %s", all)
	}
	if got := first(202, Interval(value.NegInf, value.Inf)); len(got) != 202 {
		t.Errorf("it goes on for %d members", len(got))
	}
}

func TestSubsetsComeBySizeWhileTheyAreFew(t *testing.T) {
	for size, want := range map[int64]string{12: "{} {1} {2} {3} {4}", 13: "{} {1} {2} {1, 2} {3}"} {
		var members []value.Value
		for n := range size {
			members = append(members, value.Int(n+1))
		}
		if got := strings.Join(first(5, Subsets(value.Set(members...))), " "); got != want {
			t.Errorf("of %d: got %s, want %s", size, got, want)
		}
	}
}

func TestFunctions(t *testing.T) {
	var pairs []value.Value
	for i := range int64(4) {
		pairs = append(pairs, value.Tuple(value.Int(i/2), value.Int(i%2)))
	}
	functions := Functions(value.Set(pairs...))
	kept := value.Empty
	for subset := range Subsets(value.Set(pairs...)).All() {
		if functions.Has(subset) {
			kept = kept.Union(value.Set(subset))
		}
	}
	listed := value.Set(slices.Collect(functions.All())...)
	const count = 3 * 3 // each of the two keys has one of two pairs, or none
	listsEachOnce := len(first(99, functions)) == count && value.Equal(listed, kept)
	if kept.Len() != count || !listsEachOnce || drawn(functions) != kept.String() {
		t.Errorf("it has %s, lists %s and draws %s", kept, listed, drawn(functions))
	}
	if functions.Has(value.Set(value.Tuple(value.Int(7), value.Int(0)))) {
		t.Error("it has a pair that it was not given")
	}
	if len(first(2, functions)) != 2 {
		t.Error("it does not stop")
	}
}

func TestTheQueueGivesTheLeastCostFirst(t *testing.T) {
	var q queue
	for _, n := range rand.New(rand.NewPCG(1, 2)).Perm(100) {
		q.push(entry{cost: cost(n)})
	}
	for want := range cost(100) {
		if got := q.pop().cost; got != want {
			t.Fatalf("got %d, want %d", got, want)
		}
	}
}

// A route of the earlier family may still be a shortest one, and yet no longer the
// first, because another next hop now ties with it.
func TestRoutesDoNotDependOnTheEarlierFamily(t *testing.T) {
	var addrs []value.Value
	for i := range 5 {
		addrs = append(addrs, value.Addr(i, fmt.Sprintf("%c", 'A'+i)))
	}
	routes := func(pairs string, earlier value.Value) value.Value {
		var links []value.Value
		for pair := range strings.FieldsSeq(pairs) {
			links = append(links, value.Tuple(addrs[pair[0]-'A'], addrs[pair[1]-'A'], value.Int(1)))
		}
		return Routes(addrs, addrs[0], value.Set(links...), earlier)
	}
	var earlier value.Value
	for _, pairs := range []string{"AB AC CD", "AB AC CD BD", "AB AC CD BD CE DE", "AB AC CD BD CE BE", "AB BC CD"} {
		family := routes(pairs, earlier)
		got := first(3, family)
		want := first(3, routes(pairs, value.Value{}))
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %s, want %s", pairs, got, want)
		}
		earlier = family
	}
	route := func(dest, next, cost int) value.Value {
		return value.Tuple(addrs[dest], addrs[next], value.Int(int64(cost)))
	}
	tied := routes("AB AC AE BD CD", value.Value{})
	if tied.Has(value.Set(route(1, 1, 1), route(2, 2, 1), route(3, 1, 2), route(3, 2, 2))) {
		t.Error("a set may have two routes to D")
	}
	if tied.Has(value.Set(route(1, 0, 1), route(2, 2, 1), route(3, 1, 2), route(4, 4, 1))) {
		t.Error("a set may have a route by a next hop that is no neighbour")
	}
}
