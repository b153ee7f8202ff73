package value

import (
	"reflect"
	"time"
)

// Allocation that a cancellation can interrupt.

// Large is the most bytes that are worked on between two polls.
const Large = 1 << 21

// Make is make([]T, n) that polls. Getting many pages from the system can take longer than a
// cancellation may, and cannot be interrupted: so another goroutine does that, and touches each.
func Make[T any](n int, poll Poll) []T {
	const pageSize = 4096
	size := int(reflect.TypeFor[T]().Size())
	if n <= Large/size {
		return make([]T, n)
	}
	made := make(chan []T, 1)
	go func() {
		var zero T
		items := make([]T, n)
		for i := 0; i < n; i += pageSize / size {
			items[i] = zero
		}
		made <- items
	}()
	for {
		select {
		case items := <-made:
			return items
		case <-time.After(2 * time.Millisecond):
			poll()
		}
	}
}

// Clone returns a copy of items, and polls as Make does.
func Clone[T any](items []T, poll Poll) []T {
	clone := Make[T](len(items), poll)
	copy(clone, items)
	return clone
}

// Grow returns data with room for n more bytes, and polls as Make does.
func Grow(data []byte, n int, poll Poll) []byte {
	if n <= cap(data)-len(data) {
		return data
	}
	return append(Make[byte](len(data)+max(n, len(data)/2), poll)[:0], data...)
}
