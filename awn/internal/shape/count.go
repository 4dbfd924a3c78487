package shape

import "math/big"

// Count returns the number of shapes that UpTo would list, without listing them. It is quick for up to 20 nodes.
func (k Kind) Count(nodes int) *big.Int {
	c := counter{metrics: int64(k.Metrics), known: map[[2]int]*big.Int{}}
	sum := new(big.Int)
	for size := k.Fewest(); size <= nodes; size++ {
		sum.Add(sum, c.connected(k.Named, size-k.Named))
	}
	return sum
}

type counter struct {
	metrics int64
	known   map[[2]int]*big.Int // results of connected
}

// all counts the shapes, connected or not, of some named and some other nodes. By Burnside's lemma that is
// the mean number of networks which an exchange of the others leaves alike. It depends only on its cycles.
func (c counter) all(named, others int) *big.Int {
	sum := new(big.Rat)
	fixed := make([]int, named)
	for i := range fixed {
		fixed[i] = 1
	}
	partitions(others, others, nil, func(cycles []int) {
		sum.Add(sum, new(big.Rat).SetFrac(c.leftAlike(append(fixed, cycles...)), symmetries(cycles)))
	})
	return sum.Num() // which is whole
}

// partitions visits the ways to add up to n with descending parts of at most largest, after some parts.
func partitions(n, largest int, parts []int, visit func([]int)) {
	if n == 0 {
		visit(parts)
	}
	for part := min(n, largest); part > 0; part-- {
		partitions(n-part, part, append(parts, part), visit)
	}
}

// symmetries returns the inverse of the share of all exchanges that have cycles of some descending lengths.
func symmetries(cycles []int) *big.Int {
	inverse, alike := big.NewInt(1), 0
	for i, length := range cycles {
		if i == 0 || cycles[i-1] != length {
			alike = 0
		}
		alike++
		inverse.Mul(inverse, big.NewInt(int64(length*alike)))
	}
	return inverse
}

// leftAlike counts the networks that an exchange with some cycles leaves as they are. It moves the pairs of nodes
// in orbits, and all pairs of an orbit must be alike. One that comes back turned round has the same metric both ways.
func (c counter) leftAlike(cycles []int) *big.Int {
	var orbits, turned int64
	for i, length := range cycles {
		orbits += int64(length-1) / 2
		turned += int64(1 - length%2)
		for _, other := range cycles[:i] {
			orbits += gcd(length, other)
		}
	}
	return product(power(1+c.metrics*c.metrics, orbits), power(1+c.metrics, turned))
}

// connected counts the connected shapes: all, less those that fall into several pieces.
func (c counter) connected(named, others int) *big.Int {
	key := [2]int{named, others}
	if c.known[key] == nil {
		apart := c.apartWithNames
		if named == 0 {
			apart = c.apartWithoutNames
		}
		c.known[key] = new(big.Int).Sub(c.all(named, others), apart(named, others))
	}
	return c.known[key]
}

// apartWithNames goes by the piece that has the first named node. The rest is any shape.
func (c counter) apartWithNames(named, others int) *big.Int {
	sum := new(big.Int)
	for withNames := 1; withNames <= named; withNames++ {
		whichNames := new(big.Int).Binomial(int64(named-1), int64(withNames-1))
		for without := range others + 1 {
			if withNames < named || without < others {
				sum.Add(sum, product(whichNames, c.connected(withNames, without), c.all(named-withNames, others-without)))
			}
		}
	}
	return sum
}

// apartWithoutNames goes by the sizes of the pieces. Those of one size are a choice with repetition.
func (c counter) apartWithoutNames(_, nodes int) *big.Int {
	sum := new(big.Int)
	partitions(nodes, nodes-1, nil, func(sizes []int) {
		ways, alike := big.NewInt(1), int64(0)
		for i, size := range sizes {
			if i == 0 || sizes[i-1] != size {
				alike = 0
			}
			ways.Mul(ways, new(big.Int).Add(c.connected(0, size), big.NewInt(alike)))
			alike++
			ways.Div(ways, big.NewInt(alike))
		}
		sum.Add(sum, ways)
	})
	return sum
}

func gcd(a, b int) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return int64(a)
}

func power(base, exponent int64) *big.Int {
	return new(big.Int).Exp(big.NewInt(base), big.NewInt(exponent), nil)
}

func product(factors ...*big.Int) *big.Int {
	p := big.NewInt(1)
	for _, f := range factors {
		p.Mul(p, f)
	}
	return p
}
