package link

import (
	"encoding/binary"
	"io"
	"time"

	"github.com/lbm-go/lbm/compression/vesc"
)

// A frame is a start byte, the length of the payload, the payload, its CRC-16 and an end byte.
const (
	startShort = 2 // the length has one byte
	startLong  = 3 // the length has two, and is at least 255
	frameEnd   = 3

	maxPayload  = 512
	trailerSize = 2 + 1
	maxFrame    = 3 + maxPayload + trailerSize
)

// appendFrame frames a payload of 1 to maxPayload bytes.
func appendFrame(dst, payload []byte) []byte {
	if len(payload) <= 255 {
		dst = append(dst, startShort, byte(len(payload)))
	} else {
		dst = binary.BigEndian.AppendUint16(append(dst, startLong), uint16(len(payload)))
	}
	dst = binary.BigEndian.AppendUint16(append(dst, payload...), vesc.CRC16(payload))
	return append(dst, frameEnd)
}

// parseFrame returns the payload and the size of the frame that data starts with.
// If there is none the payload is nil, and the size is 0 if more bytes could still make one, and otherwise 1.
func parseFrame(data []byte) (payload []byte, size int) {
	if len(data) > 0 && data[0] != startShort && data[0] != startLong {
		return nil, 1
	} else if len(data) < 3 {
		return nil, 0
	}
	header, length, least := 2, int(data[1]), 1
	if data[0] == startLong {
		header, length, least = 3, int(binary.BigEndian.Uint16(data[1:])), 255
	}
	end := header + length
	switch {
	case length < least || length > maxPayload:
		return nil, 1
	case len(data) < end+trailerSize:
		return nil, 0
	case data[end+2] != frameEnd || binary.BigEndian.Uint16(data[end:]) != vesc.CRC16(data[header:end]):
		return nil, 1
	}
	return data[header:end:end], end + trailerSize
}

// A decoder holds the bytes that have arrived and made no frame yet. It never writes to those that it has returned.
type decoder struct{ pending []byte }

// next returns the next payload, or nil if it needs more bytes. It skips what is no frame.
func (d *decoder) next() []byte {
	for {
		payload, size := parseFrame(d.pending)
		d.pending = d.pending[size:]
		if payload != nil || size == 0 {
			return payload
		}
	}
}

// skipFalseStart gives up on an unfinished frame if a whole one lies behind its start.
func (d *decoder) skipFalseStart() {
	for i := range d.pending {
		if payload, _ := parseFrame(d.pending[i:]); payload != nil {
			d.pending = d.pending[i:]
			return
		}
	}
}

// stallTime is how long whole frames wait behind an unfinished one, which may be only noise or a damaged length.
const stallTime = 250 * time.Millisecond

// readFrames gives each payload of src to handle. It returns the error of src, or nil once stop is closed.
func readFrames(src io.Reader, stop <-chan struct{}, handle func(payload []byte)) error {
	chunks := make(chan []byte)
	var readErr error
	go func() {
		defer close(chunks)
		readErr = readChunks(src, stop, chunks)
	}()
	var frames decoder
	var stalled <-chan time.Time
	for {
		select {
		case chunk, ok := <-chunks:
			if !ok {
				return readErr
			}
			frames.pending = append(frames.pending, chunk...)
		case <-stalled:
			stalled = nil
			frames.skipFalseStart()
		case <-stop:
			return nil
		}
		for payload := frames.next(); payload != nil; payload = frames.next() {
			stalled = nil
			handle(payload)
		}
		if len(frames.pending) == 0 {
			stalled = nil
		} else if stalled == nil {
			stalled = time.After(stallTime)
		}
	}
}

func readChunks(src io.Reader, stop <-chan struct{}, chunks chan<- []byte) error {
	buffer := make([]byte, 4096)
	for {
		n, err := src.Read(buffer)
		select {
		case chunks <- append([]byte(nil), buffer[:n]...):
		case <-stop:
			return nil
		}
		if err != nil {
			return err
		}
	}
}
