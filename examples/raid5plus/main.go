// Raid5plus solves RAID-5+, the Programmer's Challenge of MacTech for July 2000: keep the data of
// n disks on n+2, so that any two may fail, in the least time.
//
// The controller is raid.lisp, which runs from an embedded blob. This host simulates the disks, makes
// them fail, checks every read, and prints the challenge's score: the disks' time plus the controller's.
package main

import (
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"slices"
)

// A trial is the settings of one run.
type trial struct {
	dataDisks, diskSize, requests, failureRate int
	seed                                       uint64
}

const (
	maxBytes   = 1 << 28 // of data, since the disks are simulated in memory
	repairRate = 200     // a failed disk waits for about this many requests
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("raid5plus: ")
	var t trial
	flag.IntVar(&t.dataDisks, "disks", 6, "disks of data, 1 to 255; parity takes two more")
	flag.IntVar(&t.diskSize, "size", 4<<20, "`bytes` on each disk")
	flag.IntVar(&t.requests, "requests", 10_000, "reads and writes to make")
	flag.IntVar(&t.failureRate, "failure-rate", 500, "a disk fails in about one of `n` operations")
	flag.Uint64Var(&t.seed, "seed", 1, "seed of the requests and failures")
	flag.Parse()
	if flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := t.run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func (t trial) run(stdout io.Writer) error {
	switch {
	case t.dataDisks < 1 || t.dataDisks > 255:
		return fmt.Errorf("-disks is %d, want 1 to 255", t.dataDisks)
	case t.diskSize < 1 || t.diskSize > maxBytes/t.dataDisks:
		return fmt.Errorf("-size is %d, want 1 to %d for that many disks", t.diskSize, maxBytes/t.dataDisks)
	case t.requests < 1 || t.failureRate < 1:
		return fmt.Errorf("-requests is %d and -failure-rate %d, want at least 1", t.requests, t.failureRate)
	}
	a := newArray(t.dataDisks+2, t.diskSize)
	w, err := newWorkload(a, t.failureRate, t.seed)
	if err != nil {
		return err
	}

	var down []int // the disks that have failed and are not yet rebuilt, oldest first
	failures, doubles, repairs := 0, 0, 0
	a.before = func() {
		if w.random.IntN(t.failureRate) > 0 || len(down) == 2 {
			return
		}
		if disk := w.random.IntN(len(a.disks)); !slices.Contains(down, disk) {
			a.fail(disk)
			failures++
			doubles += len(down)
			down = append(down, disk)
		}
	}
	for range t.requests {
		if err := w.step(); err != nil {
			return err
		}
		if len(down) > 0 && w.random.IntN(repairRate) == 0 {
			a.replace(down[0])
			if err := w.raid.RepairDisk(down[0]); err != nil {
				return err
			}
			down = down[1:]
			repairs++
		}
	}
	if err := w.raid.TermRaid(); err != nil {
		return err
	}

	_, err = fmt.Fprintf(stdout, `%d requests to %d+2 disks, and every read was right
%d failures, %d of them while another disk was down; %d repairs
disks      %8.3f s in %d operations
controller %8.3f s
score      %8.3f s
`, t.requests, t.dataDisks, failures, doubles, repairs,
		a.elapsed.Seconds(), a.operations, w.raid.elapsed.Seconds(), (a.elapsed + w.raid.elapsed).Seconds())
	return err
}
