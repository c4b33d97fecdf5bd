package parallel

import "sync"

// Stages are the steps of one goroutine in a Pipeline. They share that
// goroutine's buffers, so a job's data stays in one core's cache.
type Stages struct {
	// Take fetches the next job, or returns false. Calls never overlap.
	Take func() bool
	// Work runs beside other jobs.
	Work func()
	// Finish runs for one job at a time, in the order they were taken.
	Finish func() error
}

// Pipeline runs jobs until none is left or one fails, and returns the error of
// the earliest job that failed. Each goroutine calls start once.
func Pipeline(workers int, start func() Stages) error {
	var (
		taking sync.Mutex
		turn   = make(chan error, 1) // receives the outcome of all jobs taken so far
		failed = make(chan struct{})
	)
	turn <- nil
	take := func(s Stages) (before, after chan error) {
		taking.Lock()
		defer taking.Unlock()
		select {
		case <-failed:
			return nil, nil
		default:
		}
		if !s.Take() {
			return nil, nil
		}
		before, turn = turn, make(chan error, 1)
		return before, turn
	}
	Run(workers, func() {
		s := start()
		for {
			before, after := take(s)
			if before == nil {
				return
			}
			s.Work()
			err := <-before
			if err == nil {
				if err = s.Finish(); err != nil {
					close(failed)
				}
			}
			after <- err
		}
	})
	return <-turn
}
