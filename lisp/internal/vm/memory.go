package vm

import (
	"slices"
	"sync/atomic"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// memory keeps a machine under its cap. It counts what is allocated, and
// measures the live data only when the count says that there may be too much.
type memory struct {
	allocated  int64 // since the machine was made
	nextCensus int64 // the value of allocated that calls for one
	nextReview int64 // the same, or less: the value that calls for a poll
	// stepStart is allocated as it was when the current instruction began.
	// What has been reserved since may not be reachable yet.
	stepStart int64
	// supplied is what the host has made, and allocated does not count yet.
	supplied        atomic.Int64
	suppliedSymbols atomic.Int64 // the bytes of those since the last census
	symbolAllowance int64
	heldByHost      int64 // the bytes of symbols that outlived a collection
	// Censuses counts the times that the live data has been measured.
	Censuses int
}

// pollBytes is how much may be allocated between polls.
const pollBytes = 1 << 18

// Reserve accounts for memory about to be allocated, or raises out_of_memory.
func (m *Machine) Reserve(bytes int64) {
	if !m.affords(bytes) {
		m.review(bytes)
	}
}

// affords counts bytes, unless they call for a review.
func (m *memory) affords(bytes int64) bool {
	if m.allocated+bytes > m.nextReview {
		return false
	}
	m.allocated += bytes
	return true
}

// Supply accounts for values that the host makes. Any goroutine may call it.
func (m *memory) Supply(bytes int64) { m.supplied.Add(bytes) }

// ReserveSupplied raises out_of_memory if what the host has made calls for a census, and that finds too much.
func (m *Machine) ReserveSupplied() {
	m.countSupplied()
	m.stepStart = m.allocated // the host may have kept it, or let it go
	m.Reserve(0)
}

func (m *memory) countSupplied() {
	if m.supplied.Load() != 0 {
		m.allocated += m.supplied.Swap(0)
	}
}

func (m *Machine) review(bytes int64) {
	m.Poll()
	if m.allocated+bytes > m.nextCensus {
		free := m.MaxMemory - bytes
		if free >= 0 {
			free -= m.Census().Bytes + m.allocated - m.stepStart
		}
		if free < 0 {
			Raise(value.OutOfMemory, "%d more bytes would pass the memory limit of %d", bytes, m.MaxMemory)
		}
		// The least step bounds the time spent measuring, and the excess.
		m.nextCensus = m.allocated + bytes + max(free, m.MaxMemory/16)
	}
	m.allocated += bytes
	m.nextReview = min(m.nextCensus, m.allocated+pollBytes)
}

// isFull reports whether the live data is over the limit. It may be called between two turns.
func (m *Machine) isFull() bool {
	if m.countSupplied(); m.allocated <= m.nextCensus {
		return false
	}
	free := m.MaxMemory - m.measure(func() {}).Bytes
	if free >= 0 {
		m.nextCensus = m.allocated + max(free, m.MaxMemory/16)
	}
	return free < 0
}

// leastSymbolAllowance is the bytes of new symbols that never call for a census by themselves.
const leastSymbolAllowance = 1 << 20

// countSymbol counts a new symbol. Only a census frees symbols, so one is due once the new ones take as much as all else.
func (m *memory) countSymbol(bytes int64) {
	m.allocated += bytes
	if m.symbolAllowance -= bytes; m.symbolAllowance < 0 {
		m.nextCensus, m.nextReview = 0, 0
	}
}

// SupplySymbol notes a new symbol of the host's. Any goroutine may call it.
func (m *memory) SupplySymbol(bytes int64) { m.suppliedSymbols.Add(bytes) }

// sweepIfDue frees symbols between the host's calls, in which no script may allocate enough to cause a census.
func (m *Machine) sweepIfDue() {
	if m.symbolAllowance < m.suppliedSymbols.Load() && !m.InHostFunction() {
		m.measure(func() {})
	}
}

// NewBuffer returns a byte array of n zeros, or raises out_of_memory.
func (m *Machine) NewBuffer(n int64) Value {
	if m.ReserveItems(n, 1); n > value.Large {
		return value.BufferOf(value.Make[byte](int(n), m.Poll))
	}
	return value.NewBuffer(int(n))
}

// NewBytes returns a byte array that holds a copy of data, or raises out_of_memory.
func (m *Machine) NewBytes(data []byte) Value {
	v := m.NewBuffer(int64(len(data)))
	copy(v.AsBuffer().Data, data)
	return v
}

// NewString returns a string, or raises out_of_memory.
func (m *Machine) NewString(text []byte) Value {
	v := m.NewBuffer(int64(len(text)) + 1)
	copy(v.AsBuffer().Data, text)
	return m.Mode.MarkZeros(v)
}

// NewList returns a list of items, or raises out_of_memory.
func (m *Machine) NewList(items ...Value) Value { return m.Prepend(items, value.Nil) }

// Prepend returns a list of items that goes on with tail, or raises out_of_memory.
func (m *Machine) Prepend(items []Value, tail Value) Value {
	m.Reserve(int64(len(items)) * value.ConsSize)
	for i, item := range slices.Backward(items) {
		cell := m.newPair()
		cell.Car, cell.Cdr = item, tail
		if tail = cell.Value(); i%value.PollInterval == value.PollInterval-1 {
			m.Poll()
		}
	}
	return tail
}

// ReserveItems is Reserve for an array of n items of the given size.
func (m *Machine) ReserveItems(n, size int64) {
	if n < 0 || n > value.MaxLength {
		m.Fail(value.OutOfMemory, "a length of %d is outside the range 0 to %d", n, value.MaxLength)
	}
	m.Reserve(value.BufferSize + n*size)
}
