package link

import (
	"bytes"
	"context"
	"errors"
	"fmt"
)

// These say what becomes of the running script when a stream begins.
const (
	streamBeside      = 0
	streamAlone       = 1
	streamAfterStored = 2
)

// Stream has the device evaluate source, in a new process beside those that run, and without storing it.
// The device starts once it has read all of it.
func (c *Client) Stream(ctx context.Context, source []byte) error {
	if len(source) == 0 {
		return nil
	} else if bytes.IndexByte(source, 0) >= 0 {
		return errors.New("the source holds a NUL")
	}
	// The firmware takes a piece for a repeat if its offset is that of the last one, even of a stream
	// that was given up. An empty piece at an offset that no stream has makes it forget that.
	if _, err := c.streamPiece(ctx, -1, len(source), nil, true); err != nil {
		return err
	}
	for offset := 0; offset < len(source); offset += writePiece {
		end := min(offset+writePiece, len(source))
		// It forgets the offset of the last piece at once, so a repeat of that could run the source twice.
		isLast := end == len(source)
		result, err := c.streamPiece(ctx, offset, len(source), source[offset:end], !isLast)
		if err == nil && result != 0 {
			err = fmt.Errorf("the device refuses it with the code %d", result)
		}
		if err != nil && isLast {
			return fmt.Errorf("the stream failed at its last piece, and may or may not be running: %w", err)
		} else if err != nil {
			return fmt.Errorf("the stream failed at byte %d of %d: %w; it has not run, "+
				"but another stream could start the part that has arrived, unless the device is restarted first", offset, len(source), err)
		}
	}
	return nil
}

func (c *Client) streamPiece(ctx context.Context, offset, total int, piece []byte, mayRepeat bool) (result int, err error) {
	r := request{
		packet:   newPacket(cmdStream).int32(offset).int32(total).bytes(streamBeside).bytes(piece...),
		patience: runPatience, attempts: 1,
		accept: func(reply *fields) bool {
			at := reply.int32()
			result = reply.int16()
			return at == offset && !reply.short
		},
	}
	if mayRepeat {
		r.attempts = 3
	}
	err = c.ask(ctx, r)
	return result, err
}
