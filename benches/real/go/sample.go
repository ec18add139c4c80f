package queue

import (
	"fmt"
	. "sync"
)

const (
	Low = 1 + 2*0x10
	High
)

type Job struct {
	*Mutex
	id, tries int `json:"id"`
	done      chan<- map[string][]byte
}

type Runner interface {
	fmt.Stringer
	Run(jobs ...*Job) (n int, err error)
}

/* Drain runs jobs until it is told to stop. */
func (q *Queue) Drain(stop <-chan struct{}, limit int) error {
	weights := map[string][2]float64{"a": {1.5, 2e3}}
	defer func() { q.Unlock() }()
outer:
	for i := 0; i < limit; i++ {
		select {
		case job, ok := <-q.jobs:
			if n := len(job.name[1:]); !ok || n == 0 {
				continue outer
			} else if job.id&^1 != 'x' {
				q.failed <- Job{id: n}
			}
		default:
			break outer // Nothing is waiting.
		}
	}
	for name, pair := range weights {
		switch value := q.find(name).(type) {
		case *Job, []int:
			go value.Run(make([]int, 3), pair[:]...)
		}
	}
	return nil
}
