package routing

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"awndb/awn/value"
)

// A ring has some routers in a circle, and last one that is out of reach.
type ring struct {
	addrs  []value.Value
	routes []value.Value
}

func (r *ring) Links() Links                         { return r }
func (r *ring) Metric(from, to int) int64            { return 1 }
func (r *ring) Routes(node int) (value.Value, error) { return r.routes[node], nil }
func (r *ring) KnownLinks(int) (value.Value, error)  { return value.Value{}, nil }

func (r *ring) Range(node int) value.Value {
	n := len(r.addrs) - 1
	if node == n {
		return value.Empty
	}
	return value.Set(r.addrs[(node+1)%n], r.addrs[(node+n-1)%n])
}

// A judge looks only at the routes that change. It must score as one does that sees them all at once.
func TestAJudgeThatFollowsChangesEqualsAFreshOne(t *testing.T) {
	for _, self := range []SelfRule{IgnoreSelf, JudgeSelf} {
		r := rand.New(rand.NewPCG(1, 2))
		network := &ring{routes: make([]value.Value, 5)}
		for i := range network.routes {
			network.addrs = append(network.addrs, value.Addr(i, fmt.Sprint("n", i)))
		}
		anyAddr := func() value.Value { return network.addrs[r.IntN(len(network.addrs))] }
		judge := NewJudge(network.addrs, network, self)
		for range 2000 {
			node := anyAddr().Index()
			routes := network.routes[node].Filter(nil, func(value.Value) bool { return r.IntN(2) == 0 })
			for range r.IntN(4) {
				routes = routes.Union(value.Set(value.Tuple(anyAddr(), anyAddr(), value.Int(1+r.Int64N(2)))))
			}
			network.routes[node] = routes
			judge.Doubt(node)

			property := Properties[r.IntN(len(Properties))].Name
			got := fmt.Sprint(judge.Report(property, 100))
			want := fmt.Sprint(NewJudge(network.addrs, network, self).Report(property, 100))
			if got != want {
				t.Fatalf("%s with %s:\n got %s\nwant %s", property, network.routes, got, want)
			}
		}
	}
}
