// Package parallel shares independent pieces of work among the cores, with
// results that do not depend on how many there are.
package parallel

import (
	"context"
	"runtime"
	"sync"
)

const (
	// mostWorkers bounds the memory that workers hold.
	mostWorkers = 4
	// mostAhead is how many results a worker may have waiting.
	mostAhead = 8
)

// InOrder does pieces 0 to count-1, and passes each result to use, in that
// order and on the caller's goroutine. newWorker is called once for each
// goroutine, so what it returns may keep scratch space. The first error in that
// order, or the end of ctx, stops the work; nothing is left running. A piece
// that panics does so on the caller's goroutine, which can then recover.
func InOrder[T any](ctx context.Context, count int, newWorker func() func(piece int) (T, error), use func(piece int, result T)) error {
	type outcome struct {
		result T
		err    error
		panic  any
	}
	lanes, stop := make([]chan outcome, min(runtime.GOMAXPROCS(0), mostWorkers, count)), make(chan struct{})
	var workers sync.WaitGroup
	defer workers.Wait()
	defer close(stop)
	for lane := range lanes {
		lanes[lane] = make(chan outcome, mostAhead)
		do := newWorker()
		attempt := func(piece int) (o outcome) {
			defer func() { o.panic = recover() }()
			o.result, o.err = do(piece)
			return o
		}
		workers.Go(func() {
			for piece := lane; piece < count && ctx.Err() == nil; piece += len(lanes) {
				select {
				case lanes[lane] <- attempt(piece):
				case <-stop:
					return
				}
			}
		})
	}
	for piece := range count {
		select {
		case o := <-lanes[piece%len(lanes)]:
			if o.panic != nil {
				panic(o.panic)
			}
			if o.err != nil {
				return o.err
			}
			if ctx.Err() == nil {
				use(piece, o.result)
			}
		case <-ctx.Done():
		}
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	return nil
}
