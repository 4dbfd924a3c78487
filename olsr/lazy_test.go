package olsr_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"awndb/awn"
	"awndb/awn/source"
	"awndb/awn/value"
	"awndb/olsr"
	"awndb/scenarios"
)

// literal has the paper's definitions of the three sets as it writes them, with the
// switch for direct links, and paths of at most n + 1 links in place of all paths.
// Its process picks from the model's own sets.
const literal = `
FUNCTIONS:
    paperFMPRs(ls, 2hs, now) ≡
        let N1 = {lt ∈ ls | L_status(lt, now) = SYMMETRIC}
        and N2 = {n2 ∈ 2hs | ∃ lt ∈ N1. L_oip(lt) = N2_1h_oip(n2)}
        and d(ip, S) = min({∞} ∪ {1 | ∃ x ∈ (if rfc_direct_links then N1 else S). L_oip(x) = ip} ∪
                           {2 | ∃ x ∈ S, y ∈ N2. N2_2h_oip(y) = ip ∧ L_oip(x) = N2_1h_oip(y)})
        in {M ⊆ N1 | ∀ y ∈ N2. d(N2_2h_oip(y), M) = d(N2_2h_oip(y), N1)}

    paperRMPRs(ls, 2hs, now) ≡
        let N1 = {lt ∈ ls | L_status(lt, now) = SYMMETRIC}
        and N2 = {n2 ∈ 2hs | ∃ lt ∈ N1. L_oip(lt) = N2_1h_oip(n2)}
        and d1(x) = L_in_metric(x)
        and d2(y) = if uncorrected_rmpr then N2_out_metric(y) else N2_in_metric(y)
        and d(ip, S) = min({∞} ∪ {d1(x) | x ∈ (if rfc_direct_links then N1 else S) ∧ L_oip(x) = ip} ∪
                           {d1(x) + d2(y) | x ∈ S ∧ y ∈ N2 ∧ N2_2h_oip(y) = ip ∧ L_oip(x) = N2_1h_oip(y)})
        in {M ⊆ N1 | ∀ y ∈ N2. d(N2_2h_oip(y), M) = d(N2_2h_oip(y), N1)}

    paths: IP × Pow(IP × IP × METRIC) × Int → Pow(R)
    paths(ip, links, n) ≡
        {(d, d, m) | (ip, d, m) ∈ links} ∪
        if n = 0 then ∅ else {(d, first, m + m') | (s, first, m) ∈ paths(ip, links, n - 1) ∧ (s, d, m') ∈ links}

    paperRoutes(ip, ls, rts, now) ≡
        let links = {(t1, t2, t4) | (t1, t2, _, t4) ∈ rts} ∪
                    {(ip, L_oip(lt), L_out_metric(lt)) | lt ∈ ls ∧ L_status(lt, now) = SYMMETRIC}
        and routes = paths(ip, links, card(nodes))
        and shortest = {(d, s, m) ∈ routes | ∀ (d', s', m') ∈ routes. d = d' ⇒ m ≤ m'}
        in {rs' ⊆ shortest | (∀ (d, s, m) ∈ routes. ∃ (d', s', m') ∈ rs'. d = d') ∧
                             (∀ (d, s, m) ∈ rs', (d', s', m') ∈ rs'. d = d' ⇒ s = s' ∧ m = m')}

proc PICK(σ, Γ) := [fmprs ∈ validFMPRs(ls, 2hs, now)] PICK(σ, Γ)
                 + [rmprs ∈ validRMPRs(ls, 2hs, now)] PICK(σ, Γ)
                 + [rs' ∈ optimalRoutingSets(ip, ls, rts, now)] PICK(σ, Γ)
`

// A lazySet is one of the sets that PICK chooses from.
type lazySet struct {
	paper string // its definition in literal
	extra string // a set of members to try adding to an option
}

// lazySets are in the order of PICK's alternatives.
var lazySets = []lazySet{
	{"paperFMPRs(ls, 2hs, now)", "ls"},
	{"paperRMPRs(ls, 2hs, now)", "ls"},
	{"paperRoutes(ip, ls, rts, now)", "{(B, B, 1), (C, B, 2), (A, B, ∞)}"},
}

func TestLazySetsAgreeWithThePaper(t *testing.T) {
	files := []*source.File{source.NewFile("literal", literal)}
	for _, f := range must(olsr.Files()) {
		text := strings.Replace(f.Text, "OLSR(σ, Γ) <<", "PICK(σ, Γ) <<", 1)
		files = append(files, source.NewFile(f.Name, text))
	}
	model := must(awn.Compile(files))
	for seed := range uint64(200) {
		rng := rand.New(rand.NewPCG(seed, 8))
		neighbours := rng.IntN(4)
		n := 5
		sets := lazySets
		if seed < 2 { // so many neighbours are listed in another way
			neighbours = 13
			n = 16
			sets = lazySets[:2] // only the MPRs
		}
		scenario := source.NewFile("scenario", tables(rng, n, neighbours))
		r := on(t, must(scenarios.Parse(scenario, "", model)))
		for i, set := range sets {
			move := must(r.EnabledOn(0, nil))[i]
			set.check(r, move, rng, seed)
		}
	}
}

// check holds the move that picks from a set against the paper's definition: what it lists,
// what it draws at random and what it accepts. Its first option must be minimal.
func (set lazySet) check(r *run, move awn.Move, rng *rand.Rand, seed uint64) {
	want := r.eval(set.paper)
	options := must(r.Options(move, 1<<20))
	first, last := options[0], options[len(options)-1]
	if got := value.Set(options...); !value.Equal(got, want) {
		r.t.Fatalf("seed %d: %s is %s, but the options are %s", seed, set.paper, want.Brief(500), got.Brief(500))
	}

	pick := must(r.Random(move, rng)).Pick
	if !want.Has(pick) {
		r.t.Errorf("seed %d: the random %s is not in %s", seed, pick, set.paper)
	}

	parts := first.Union(last).Union(r.eval(set.extra))
	for part := range parts.All() {
		one := value.Set(part)
		for _, near := range []value.Value{first.Minus(one), first.Union(one), last.Minus(one)} {
			accepted := must(r.Accepts(awn.Step{Move: move, Pick: near}))
			valid := want.Has(near)
			if accepted != valid {
				r.t.Errorf("seed %d: the model and %s differ on %s", seed, set.paper, near)
			}
		}
	}

	canDrop := func(member value.Value) bool { return want.Has(first.Minus(value.Set(member))) }
	if slices.ContainsFunc(first.Members(), canDrop) {
		r.t.Errorf("seed %d: the first of %s, %s, is not minimal", seed, set.paper, first)
	}
}

// tables returns a scenario in which A starts with random information bases.
func tables(rng *rand.Rand, n, neighbours int) string {
	metric := func() string { return []string{"1", "1", "2", "3", "∞"}[rng.IntN(5)] }
	node := func(from int) rune { return rune('A' + from + rng.IntN(n-from)) }
	var ls, twoHops, rts []string
	for i := range neighbours + 1 { // the last is perhaps only heard
		until := 9 // when the link ceases to be symmetric
		if i == neighbours {
			onlyHeard := rng.IntN(2) == 0 || n%2 == 0
			if onlyHeard {
				until = 0
			}
		}
		ls = append(ls, fmt.Sprintf("(%c, %d, 9, 9, false, false, false, false, %s, %s)", 'B'+i, until, metric(), metric()))
	}
	for range rng.IntN(5) + 5 {
		twoHops = append(twoHops, fmt.Sprintf("(%c, %c, 9, %s, %s)", node(1), node(n-4), metric(), metric()))
		rts = append(rts, fmt.Sprintf("(%c, %c, 9, %s)", node(0), node(0), metric()))
	}
	return fmt.Sprintf(`topology = "line:%d"
unchecked = true
constants = { uncorrected_rmpr = %t, rfc_direct_links = %t }
node.A = { ls = "{%s}", 2hs = "{%s}", rts = "{%s}" }`,
		n, rng.IntN(2) == 0, rng.IntN(2) == 0,
		strings.Join(ls, ", "), strings.Join(twoHops, ", "), strings.Join(rts[:5], ", "))
}
