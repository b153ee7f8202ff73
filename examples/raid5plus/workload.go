package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
)

// A workload makes random requests of a controller, and checks them against a plain byte slice.
type workload struct {
	raid   *controller
	random *rand.Rand
	want   []byte
}

func newWorkload(a *array, failureRate int, seed uint64) (*workload, error) {
	raid, err := InitRaid(a, failureRate)
	if err != nil {
		return nil, err
	}
	capacity := (len(a.disks) - 2) * len(a.disks[0].content)
	return &workload{raid, newRandom(seed), make([]byte, capacity)}, nil
}

func newRandom(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

// step reads or writes up to 1 MiB, anywhere. Small requests are the most common.
func (w *workload) step() error {
	count := 1 + w.random.IntN(min(len(w.want), 1<<w.random.IntN(21)))
	start := w.random.IntN(len(w.want) - count + 1)
	if w.random.IntN(2) == 0 {
		return w.write(start, count)
	}
	return w.check(start, count)
}

func (w *workload) write(start, count int) error {
	data := w.want[start : start+count]
	for i := range data {
		data[i] = byte(w.random.Uint32())
	}
	return w.raid.RaidWrite(start, data)
}

func (w *workload) check(start, count int) error {
	got := make([]byte, count)
	if err := w.raid.RaidRead(start, got); err != nil {
		return err
	}
	if !bytes.Equal(got, w.want[start:start+count]) {
		return fmt.Errorf("wrong data in the %d bytes at %d", count, start)
	}
	return nil
}
