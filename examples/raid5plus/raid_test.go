package main

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

const block = 2048 // as in raid.lisp

// A rig is a controller under test.
type rig struct {
	*testing.T
	*array
	*workload
}

func newRig(t *testing.T, dataDisks, diskSize int) rig {
	t.Helper()
	a := newArray(dataDisks+2, diskSize)
	w, err := newWorkload(a, 1000, uint64(dataDisks+diskSize))
	if err != nil {
		t.Fatal(err)
	}
	return rig{t, a, w}
}

// newFullRig returns 4+2 disks of random data. They hold nine bands, the last of them a short stripe.
func newFullRig(t *testing.T) rig {
	r := newRig(t, 4, 16*block+77)
	r.must(r.writeAll())
	return r
}

func (r rig) writeAll() error { return r.workload.write(0, len(r.want)) }
func (r rig) checkAll() error { return r.check(0, len(r.want)) }

func (r rig) repair(disk int) error {
	r.replace(disk)
	return r.raid.RepairDisk(disk)
}

// failAt makes a disk fail in the nth operation from now, and checks that this comes.
func (r rig) failAt(n, disk int) {
	earlier := r.before
	r.before = func() {
		if earlier != nil {
			earlier()
		}
		if n--; n == 0 {
			r.fail(disk)
		}
	}
	r.Cleanup(func() {
		if n > 0 {
			r.Errorf("disk %d never failed", disk)
		}
	})
}

// exercise makes random requests, and then checks all the data.
func (r rig) exercise() {
	r.Helper()
	for range 8 {
		r.must(r.step())
	}
	r.must(r.checkAll())
}

// checkRedundancy checks the data without two disks, which needs all the others to be right.
func (r rig) checkRedundancy(x, y int) {
	r.Helper()
	r.fail(x)
	r.fail(y)
	r.must(r.checkAll())
}

func (r rig) must(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func wantSymbol(t *testing.T, err error, symbol string) {
	t.Helper()
	if e := (*lisp.Error)(nil); !errors.As(err, &e) || e.Symbol != symbol {
		t.Errorf("got error %v, want %s", err, symbol)
	}
}

// eachPair tests with every ordered pair x, y of the disks of a full rig. The rest are in others.
func eachPair(t *testing.T, name string, test func(r rig, x, y int, others []int)) {
	const disks = 6
	for x := range disks {
		for y := range disks {
			var others []int
			for i := range disks {
				if disk := (y + i) % disks; disk != x && disk != y {
					others = append(others, disk)
				}
			}
			if x != y {
				t.Run(fmt.Sprintf("%s/%d,%d", name, x, y), func(t *testing.T) {
					r := newFullRig(t)
					r.random = newRandom(uint64(x*disks + y))
					test(r, x, y, others)
				})
			}
		}
	}
}

func TestTwoFailures(t *testing.T) {
	// An unaligned write of everything reads, writes eight times, reads, and writes.
	const writeOperations, rebuildOperations = 11, 18
	scenarios := map[string]func(r rig, x, y int){
		"between requests": func(r rig, x, y int) {
			r.fail(x)
			r.exercise()
			r.fail(y)
		},
		"in a read": func(r rig, x, y int) {
			r.failAt(1+r.random.IntN(9), x)
			r.failAt(1+r.random.IntN(9), y)
			r.must(r.checkAll())
		},
		"in a write": func(r rig, x, y int) {
			r.failAt(1+(x*5+y)%writeOperations, x)
			r.failAt(1+r.random.IntN(writeOperations), y)
			r.must(r.workload.write(5, len(r.want)-10))
		},
		"in a rebuild": func(r rig, x, y int) {
			r.fail(x)
			r.exercise()
			r.failAt(1+(x*5+y)%rebuildOperations, y)
			r.must(r.repair(x))
			r.exercise()
			r.fail(x)
		},
		"of the disk being rebuilt": func(r rig, x, y int) {
			r.fail(y)
			n := 1 + (x*5+y)%rebuildOperations
			r.failAt(n, x)
			r.operations = 0
			r.must(r.repair(x))
			if r.operations > n+1 {
				r.Errorf("the rebuild took %d operations, though its disk failed in number %d", r.operations, n)
			}
		},
	}
	for name, failBoth := range scenarios {
		eachPair(t, name, func(r rig, x, y int, others []int) {
			failBoth(r, x, y)
			r.exercise()
			r.must(r.repair(x))
			r.exercise()
			r.must(r.repair(y))
			r.checkRedundancy(others[0], others[1])
		})
	}
}

func TestThirdFailureIsAnError(t *testing.T) {
	scenarios := map[string]func(r rig, x int) error{
		"in a read":    func(r rig, _ int) error { return r.checkAll() },
		"in a write":   func(r rig, _ int) error { return r.workload.write(5, len(r.want)-10) },
		"in a rebuild": rig.repair,
	}
	for name, work := range scenarios {
		eachPair(t, name, func(r rig, x, y int, others []int) {
			r.fail(x)
			r.fail(y)
			r.failAt(1+r.random.IntN(9), others[0])
			wantSymbol(r.T, work(r, x), "too-many-failures")

			// New disks bring no data back.
			for _, disk := range []int{x, y, others[0]} {
				wantSymbol(r.T, r.repair(disk), "too-many-failures")
				wantSymbol(r.T, r.step(), "too-many-failures")
				wantSymbol(r.T, r.checkAll(), "too-many-failures")
			}
		})
	}
}

func TestGeometries(t *testing.T) {
	for _, g := range [][2]int{{1, 1}, {1, 5000}, {2, block - 1}, {3, block}, {5, block + 1}, {13, 20 * block}, {255, 100}} {
		t.Run(fmt.Sprint(g), func(t *testing.T) {
			r := newRig(t, g[0], g[1])
			r.must(r.writeAll())
			r.fail(2)
			r.exercise()
			r.must(r.repair(2))
			r.checkRedundancy(1, g[0]+1)
		})
	}
	for _, g := range [][2]int{{0, 1}, {256, 1}, {1, 0}} {
		_, err := InitRaid(newArray(g[0]+2, g[1]), 1000)
		wantSymbol(t, err, "bad-geometry")
	}
}

func TestAddressesOver28Bits(t *testing.T) {
	const wrap = 1 << 27
	r := newRig(t, 1, wrap+4*block)
	r.must(r.workload.write(wrap-block-3, 5*block))
	r.fail(0)
	r.fail(1)
	r.must(r.check(wrap-2*block, 6*block))
	r.must(r.check(0, 4*block))
}

func TestBounds(t *testing.T) {
	r := newFullRig(t)
	size := len(r.want)
	for _, start := range []int{-1, size - 1, math.MaxInt32, math.MaxInt} {
		wantSymbol(t, r.raid.RaidRead(start, make([]byte, 2)), "out-of-range")
		wantSymbol(t, r.raid.RaidWrite(start, make([]byte, 2)), "out-of-range")
	}
	wantSymbol(t, r.raid.RepairDisk(-1), "no-such-disk")
	wantSymbol(t, r.raid.RepairDisk(6), "no-such-disk")
	r.must(r.workload.write(size-1, 1))
	r.must(r.workload.write(size, 0))
	r.must(r.checkAll())
}

func TestParityRotates(t *testing.T) {
	r := newRig(t, 2, 4*block)
	for stripe := range 4 {
		r.must(r.raid.RaidWrite(2*stripe*block, []byte{0x0F}))
		r.must(r.raid.RaidWrite((2*stripe+1)*block, []byte{0x81}))
		for role, want := range []byte{0x0F ^ 0x81, 0x0F ^ 0x02 ^ 0x1D, 0x0F, 0x81} {
			if got := r.disks[(stripe+role)%4].content[stripe*block]; got != want {
				t.Errorf("stripe %d, role %d: got %#x, want %#x", stripe, role, got, want)
			}
		}
	}
}

func TestCostOfRequests(t *testing.T) {
	r := newRig(t, 2, 1024*block)
	const stripe = 2 * block
	for _, failures := range []int{0, 1, 2} {
		for disk := range failures {
			r.fail(disk)
		}
		for _, test := range []struct {
			name               string
			request            func(start, count int) error
			start, count       int
			operations, blocks int
		}{
			{"read", r.check, 10, stripe, 1, 2},
			{"small write", r.workload.write, 10, 10, 2, 2},
			{"whole stripes", r.workload.write, stripe, 3 * stripe, 1, 3},
			{"one ragged end", r.workload.write, 0, 3*stripe + 1, 2, 1 + 4},
			{"near ragged ends", r.workload.write, 1, 74 * stripe, 2, 75 + 75},
			{"far ragged ends", r.workload.write, 1, 75 * stripe, 3, 1 + 1 + 76},
		} {
			r.operations, r.array.elapsed = 0, 0
			r.must(test.request(test.start, test.count))
			want := time.Duration(test.operations)*5*time.Millisecond + time.Duration(test.blocks*block)*time.Microsecond/30
			if r.operations != test.operations || (r.array.elapsed-want).Abs() > time.Microsecond {
				t.Errorf("%s with %d failures: got %v in %d operations, want %v in %d",
					test.name, failures, r.array.elapsed, r.operations, want, test.operations)
			}
			r.must(r.check(0, 80*stripe))
		}
	}
}

func TestTrial(t *testing.T) {
	var out bytes.Buffer
	if err := (trial{dataDisks: 3, diskSize: 50_000, requests: 1000, failureRate: 50, seed: 1}).run(&out); err != nil {
		t.Fatal(err)
	}
	var failures, doubles, repairs, operations int
	var disks, controller, score float64
	_, err := fmt.Sscanf(out.String(), `1000 requests to 3+2 disks, and every read was right
%d failures, %d of them while another disk was down; %d repairs
disks %f s in %d operations
controller %f s
score %f s`, &failures, &doubles, &repairs, &disks, &operations, &controller, &score)
	if err != nil || doubles == 0 || repairs == 0 || disks < 0.005*float64(operations) || math.Abs(disks+controller-score) > 0.002 {
		t.Errorf("got error %v in\n%s", err, &out)
	}

	for flag, bad := range map[string]trial{
		"-disks":        {256, 1, 1, 1, 0},
		"-size":         {2, maxBytes/2 + 1, 1, 1, 0},
		"-failure-rate": {1, 1, 1, 0, 0},
	} {
		if err := bad.run(&out); err == nil || !strings.Contains(err.Error(), flag) {
			t.Errorf("got error %v, want one about %s", err, flag)
		}
	}
}
