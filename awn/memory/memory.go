// Package memory lets long work stop before it exhausts the machine.
package memory

import "runtime/metrics"

// Limit is the number of bytes at which runs and searches stop.
const Limit = 2 << 30

// Live returns the bytes that the last garbage collection found in use.
func Live() uint64 {
	sample := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}
