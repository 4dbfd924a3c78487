package lazy

import "math/bits"

// A bitSet holds small numbers.
type bitSet []uint64

const wordBits = 64

func newBitSet(size int) bitSet { return make(bitSet, (size+wordBits-1)/wordBits) }

func (s bitSet) add(i int)      { s[i/wordBits] |= 1 << (i % wordBits) }
func (s bitSet) has(i int) bool { return s[i/wordBits]>>(i%wordBits)&1 == 1 }

func (s bitSet) addAll(other bitSet) {
	for w, word := range other {
		s[w] |= word
	}
}

func (s bitSet) hasAll(other bitSet) bool {
	for w, word := range other {
		if word&^s[w] != 0 {
			return false
		}
	}
	return true
}

func (s bitSet) count() (n int) {
	for _, word := range s {
		n += bits.OnesCount64(word)
	}
	return n
}

// all yields the numbers in rising order.
func (s bitSet) all(yield func(int) bool) {
	for w, word := range s {
		for ; word != 0; word &= word - 1 { // which drops its lowest bit
			if !yield(w*wordBits + bits.TrailingZeros64(word)) {
				return
			}
		}
	}
}
