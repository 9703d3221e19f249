package main

import (
	"time"

	"github.com/erskit/erskit"
)

// position is how far the work is. Total is -1 while it is not known.
type position struct {
	Doing string `json:"doing"`
	Done  int64  `json:"done"`
	Total int64  `json:"total"`
}

// meter tells the page of progress, no more often than a person can follow.
type meter struct{ lastTold time.Time }

const betweenReports = 100 * time.Millisecond

func (m *meter) tell(p position) {
	if time.Since(m.lastTold) < betweenReports {
		return
	}
	m.lastTold = time.Now()
	post(message{Progress: &p}, nil)
}

func (m *meter) phase(p erskit.Progress) {
	m.tell(position{Doing: p.Phase, Done: int64(p.Done), Total: int64(p.Total)})
}
