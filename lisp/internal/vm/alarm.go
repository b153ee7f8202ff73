package vm

import (
	"cmp"
	"container/heap"
	"time"
)

// An alarm is when a process that sleeps, or receives with a timeout, goes on.
type alarm struct {
	due   time.Time
	order uint64 // breaks ties
	index int    // in the heap, or -1
}

// alarms is a heap of processes, with the one that is due first on top.
type alarms []*Process

func (a alarms) Len() int { return len(a) }

func (a alarms) Less(i, j int) bool {
	return cmp.Or(a[i].due.Compare(a[j].due), cmp.Compare(a[i].order, a[j].order)) < 0
}

func (a alarms) Swap(i, j int) {
	a[i], a[j] = a[j], a[i]
	a[i].index, a[j].index = i, j
}

func (a *alarms) Push(p any) {
	p.(*Process).index = len(*a)
	*a = append(*a, p.(*Process))
}

func (a *alarms) Pop() any {
	last := len(*a) - 1
	p := (*a)[last]
	(*a)[last], *a, p.index = nil, (*a)[:last], -1
	return p
}

func (m *Machine) setAlarm(p *Process, d time.Duration) {
	m.alarmsSet++
	p.due, p.order = m.Clock.Now().Add(d), m.alarmsSet
	heap.Push(&m.alarms, p)
}

func (m *Machine) clearAlarm(p *Process) {
	if p.index >= 0 {
		heap.Remove(&m.alarms, p.index)
	}
}

// ringAlarms wakes the processes that are due by now.
func (m *Machine) ringAlarms(now time.Time) {
	for len(m.alarms) > 0 && !m.alarms[0].due.After(now) {
		p := heap.Pop(&m.alarms).(*Process)
		if p.timeout = timeoutPassed; p.state == sleeping || p.state == receiving || p.state == parked {
			m.enqueue(p)
		}
	}
}
