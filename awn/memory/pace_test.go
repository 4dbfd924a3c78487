package memory

import "testing"

func TestTheHeapAlwaysHasRoomToGrow(t *testing.T) {
	const mib = 1 << 20
	for live, want := range map[uint64]uint64{4: 168, 96: 168, 120: 210, 168: 420, 1000: 2084} {
		if got := goal(live*mib) / mib; got != want {
			t.Errorf("with %d MiB live, it is collected at %d, want %d", live, got, want)
		}
	}
}
