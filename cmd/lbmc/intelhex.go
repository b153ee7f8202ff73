package main

import (
	"bufio"
	"errors"
	"fmt"
)

// The types of record.
const (
	hexData      = 0
	hexEnd       = 1
	hexUpperHalf = 4 // of the addresses that follow
)

const hexLineSize = 16 // divides 64 KiB, so no aligned record spans two upper halves

// intelHex spells a blob as Intel HEX with 32-bit addresses.
type intelHex struct {
	dst       *bufio.Writer
	address   int64 // of the next byte
	upperHalf uint16
	pending   []byte // the bytes just before address
}

func (h *intelHex) Write(p []byte) (int, error) {
	if h.address+int64(len(p)) > 1<<32 {
		return 0, errors.New("from this -address the blob runs past 0xffffffff, where Intel HEX ends")
	}
	for i, b := range p {
		h.pending = append(h.pending, b)
		if h.address++; h.address%hexLineSize == 0 {
			if err := h.flush(); err != nil {
				return i, err
			}
		}
	}
	return len(p), nil
}

func (h *intelHex) finish() {
	if len(h.pending) > 0 {
		h.flush()
	}
	h.record(hexEnd, 0, nil)
}

func (h *intelHex) flush() error {
	data, start := h.pending, h.address-int64(len(h.pending))
	h.pending = h.pending[:0]
	if upper := uint16(start >> 16); upper != h.upperHalf {
		h.upperHalf = upper
		h.record(hexUpperHalf, 0, []byte{byte(upper >> 8), byte(upper)})
	}
	return h.record(hexData, uint16(start), data)
}

// record also returns the failure of any earlier record.
func (h *intelHex) record(kind byte, offset uint16, data []byte) error {
	fields := append([]byte{byte(len(data)), byte(offset >> 8), byte(offset), kind}, data...)
	var sum byte
	for _, b := range fields {
		sum += b
	}
	_, err := fmt.Fprintf(h.dst, ":%X%02X\n", fields, -sum)
	return err
}
