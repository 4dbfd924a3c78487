//go:build !linux

package memory

func processRoom() uint64 { return unlimited }

func reserve(int) [][]byte { return nil }
