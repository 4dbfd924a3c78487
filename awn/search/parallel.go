package search

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
)

// onAllCores does the jobs from 0 to n-1. It begins them in that order, until one returns false or the context
// ends. So all before such a job are done too, however many cores there are. Each core calls newWorker once.
func onAllCores(ctx context.Context, n int, newWorker func() (do func(job int) bool)) {
	var next atomic.Int64
	var ended atomic.Bool
	var workers sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) {
		workers.Go(func() {
			do := newWorker()
			for !ended.Load() && ctx.Err() == nil {
				job := int(next.Add(1) - 1)
				if job >= n {
					return
				}
				if !do(job) {
					ended.Store(true)
				}
			}
		})
	}
	workers.Wait()
}
