package debug

import (
	"testing"

	"awndb/awn/value"
)

// colliding returns two different values that have one hash.
func colliding(t *testing.T) (a, b value.Value) {
	a = value.Tuple(value.Int(1), value.Int(2), value.Int(24759))
	b = value.Tuple(value.Int(1), value.Int(2), value.Int(78552))
	if a.Hash() != b.Hash() {
		t.Fatal("the hashes differ")
	}
	return a, b
}

func TestALegendTellsApartValuesWithOneHash(t *testing.T) {
	a, b := colliding(t)
	padding := value.Set(value.Int(1), value.Int(2), value.Int(3))
	tag := &value.Tag{Name: "wide"}
	long := func(x value.Value) value.Value {
		return value.Data(tag, padding, padding, padding, padding, padding, padding, padding, padding, value.Set(x))
	}
	if Gist(long(a)) != Gist(long(b)) {
		t.Fatal("the two do not read alike")
	}
	var legend Legend
	if first, second := legend.Gist(long(a)), legend.Gist(long(b)); second != first+" #2" {
		t.Errorf("got %s and %s", first, second)
	}
}
