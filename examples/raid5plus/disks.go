package main

import "time"

const (
	seekTime       = 5 * time.Millisecond
	bytesPerSecond = 30_000_000
)

// An array simulates disks that work in parallel. It counts their time, and does not wait for it.
type array struct {
	disks      []disk
	operations int
	elapsed    time.Duration
	// before, if set, is called as each operation starts, and may make disks fail.
	before func()
}

type disk struct {
	content []byte
	failed  bool
}

// A request is one disk's part in an operation. With an empty buffer, the disk is idle.
type request struct {
	start  int
	buffer []byte
}

// newArray returns n disks of size zero bytes each.
func newArray(n, size int) *array {
	a := &array{disks: make([]disk, n)}
	for i := range a.disks {
		a.disks[i].content = make([]byte, size)
	}
	return a
}

// read fills the buffer of each disk, and reports which had an error. Their buffers hold rubbish.
func (a *array) read(requests []request) []bool {
	errs := a.operate(requests, func(content, buffer []byte) { copy(buffer, content) })
	for i, failed := range errs {
		if failed {
			spoil(requests[i].buffer)
		}
	}
	return errs
}

// write stores the buffer of each disk, and reports which had an error.
func (a *array) write(requests []request) []bool {
	return a.operate(requests, func(content, buffer []byte) { copy(content, buffer) })
}

// operate takes one seek, and the transfer time of the longest request.
func (a *array) operate(requests []request, move func(content, buffer []byte)) []bool {
	if a.before != nil {
		a.before()
	}
	errs := make([]bool, len(a.disks))
	longest := 0
	for i, r := range requests {
		if len(r.buffer) == 0 {
			continue
		}
		d := a.disks[i]
		longest = max(longest, len(r.buffer))
		if errs[i] = d.failed || r.start < 0 || r.start > len(d.content)-len(r.buffer); !errs[i] {
			move(d.content[r.start:], r.buffer)
		}
	}
	a.operations++
	a.elapsed += seekTime + time.Duration(longest)*time.Second/bytesPerSecond
	return errs
}

// fail makes every request to a disk an error, until it is replaced.
func (a *array) fail(disk int) { a.disks[disk].failed = true }

// replace puts in a disk that works, and holds rubbish.
func (a *array) replace(disk int) {
	a.disks[disk].failed = false
	spoil(a.disks[disk].content)
}

func spoil(b []byte) {
	for i := range b {
		b[i] = byte(i*167 + i>>8)
	}
}
