package main

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

//go:generate go run ../../cmd/lbmc -g raid.lisp
//go:embed raid.lbmz
var blob []byte

// A controller runs raid.lisp over an array. An error of the script is a [*lisp.Error], whose
// Symbol is too-many-failures, out-of-range, no-such-disk or bad-geometry.
type controller struct {
	in *lisp.Interp
	// elapsed is the real time that the script has taken, without that of simulating the disks.
	elapsed time.Duration
}

// InitRaid starts a controller that keeps data on all but two of the disks of a.
func InitRaid(a *array, failureRate int) (*controller, error) {
	start := time.Now()
	c := &controller{in: lisp.New(lisp.Options{})}
	err := errors.Join(
		c.in.Register("physical-read", c.physical(len(a.disks), a.read)),
		c.in.Register("physical-write", c.physical(len(a.disks), a.write)),
		c.in.Register("gf-mul-add", newField().mulAdd),
	)
	if err != nil {
		return nil, err
	}
	if _, err := c.in.Load(context.Background(), "raid.lbmz", bytes.NewReader(blob)); err != nil {
		return nil, err
	}
	c.elapsed = time.Since(start)
	return c, c.call("init-raid", len(a.disks)-2, len(a.disks[0].content), failureRate)
}

// RaidWrite stores data from the address start.
func (c *controller) RaidWrite(start int, data []byte) error {
	return c.call("raid-write", start, len(data), data)
}

// RaidRead fills data from the address start.
func (c *controller) RaidRead(start int, data []byte) error {
	// The script gets a copy of a []byte, so keep hold of the copy.
	buffer, err := c.in.ValueOf(data)
	if err != nil {
		return err
	}
	if err := c.call("raid-read", start, len(data), buffer); err != nil {
		return err
	}
	filled, _ := buffer.Bytes()
	copy(data, filled)
	return nil
}

// RepairDisk rebuilds a disk that has just been replaced. If that fails again, it is no error.
func (c *controller) RepairDisk(disk int) error { return c.call("repair-disk", disk) }

// TermRaid frees the controller's memory.
func (c *controller) TermRaid() error { return c.call("term-raid") }

func (c *controller) call(name string, args ...any) error {
	start := time.Now()
	_, err := c.in.Call(context.Background(), name, args...)
	c.elapsed += time.Since(start)
	return err
}

// physical makes a host function of an operation on the disks.
func (c *controller) physical(disks int, operate func([]request) []bool) any {
	return func(starts, counts []int, memory lisp.Value, places []int) ([]bool, error) {
		if len(starts) != disks || len(counts) != disks || len(places) != disks {
			return nil, errors.New("each list needs an item for each disk")
		}
		requests := make([]request, disks)
		for i := range requests {
			buffer, ok := span(memory, places[i], counts[i])
			if !ok {
				return nil, errors.New("a buffer lies outside the memory")
			}
			requests[i] = request{starts[i], buffer}
		}
		start := time.Now()
		errs := operate(requests)
		c.elapsed -= time.Since(start)
		return errs, nil
	}
}

// span returns count bytes of a script's byte array, not a copy, or false if it lacks them.
func span(memory lisp.Value, at, count int) ([]byte, bool) {
	b, ok := memory.Bytes()
	if !ok || at < 0 || count < 0 || at > len(b)-count {
		return nil, false
	}
	return b[at : at+count], true
}
