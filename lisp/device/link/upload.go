package link

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"

	"github.com/lbm-go/lbm/compression/vesc"
)

// These are the sizes of piece that VESC Tool uses, which every device and CAN bus therefore carries.
const (
	writePiece = 384
	readPiece  = 400
)

// A Stage is how far an upload has come.
type Stage int

// The stages follow in this order.
const (
	Checking  Stage = iota // the device is as it was
	Erasing                // it may have been erased
	Writing                // it holds no valid script
	Verifying              // it may hold the whole script, which would run at its next start
	Starting               // it holds the script, verified, which may have started
)

// An UploadError says why an upload has failed, and by its Stage what state the device is in.
type UploadError struct {
	Stage Stage
	Err   error
}

func (e *UploadError) Error() string {
	state := "the device is as it was"
	switch e.Stage {
	case Erasing:
		state = "the old script may be running still, or may have been erased"
	case Writing:
		state = "the old script is erased and the new one is not whole, so the device runs no script"
	case Verifying:
		state = "the old script is erased; the new one is neither verified nor started, but may run when the device is next switched on"
	case Starting:
		state = "the new script is stored and verified, and may or may not be running"
	}
	return fmt.Sprintf("the upload failed: %v; %s", e.Err, state)
}

func (e *UploadError) Unwrap() error { return e.Err }

// Upload erases the device's script, writes an upload as [vesc.EncodeUpload] makes it, reads that back to compare it,
// and starts it. It does not check the script. progress may be nil; it hears of each stage, and of the bytes done in it.
// The error is an [*UploadError].
func (c *Client) Upload(ctx context.Context, upload []byte, progress func(stage Stage, done, total int)) error {
	u := uploader{client: c, upload: upload, progress: progress}
	for _, step := range []func(context.Context) error{u.check, u.erase, u.write, u.verify, u.start} {
		if err := step(ctx); err != nil {
			return &UploadError{u.stage, err}
		}
	}
	return nil
}

// An uploader carries out one upload.
type uploader struct {
	client   *Client
	upload   []byte
	progress func(stage Stage, done, total int)
	stage    Stage // what a failure would leave the device in
}

func (u *uploader) report(stage Stage, done, total int) {
	if u.progress != nil {
		u.progress(stage, done, total)
	}
}

func (u *uploader) check(ctx context.Context) error {
	if _, err := vesc.DecodeUpload(u.upload); err != nil {
		return err
	}
	u.upload = u.upload[:headerSize+binary.BigEndian.Uint32(u.upload)] // without erased flash after it
	if kind := u.client.version.Kind; len(u.upload) > kind.maxUpload() {
		return fmt.Errorf("its %d bytes are over the limit of %d for a %v", len(u.upload), kind.maxUpload(), kind)
	} else if len(u.upload) == headerSize {
		return errors.New("it holds no code")
	}
	return u.client.Ping(ctx)
}

func (u *uploader) erase(ctx context.Context) error {
	u.stage = Erasing
	u.report(Erasing, 0, len(u.upload))
	return u.client.erase(ctx, len(u.upload))
}

func (u *uploader) write(ctx context.Context) error {
	u.stage = Writing
	for offset := 0; offset < len(u.upload); offset += writePiece {
		u.report(Writing, offset, len(u.upload))
		end := min(offset+writePiece, len(u.upload))
		if end == len(u.upload) {
			u.stage = Verifying // the last piece may arrive though its reply does not
		}
		var written bool
		err := u.client.ask(ctx, request{
			packet: newPacket(cmdWrite).int32(offset).bytes(u.upload[offset:end]...),
			accept: func(reply *fields) bool {
				written = reply.byte() == 1
				return reply.int32() == offset && !reply.short
			},
		})
		if err != nil {
			return fmt.Errorf("at byte %d of %d: %w", offset, len(u.upload), err)
		} else if !written {
			return fmt.Errorf("the device could not write its flash at byte %d of %d", offset, len(u.upload))
		}
	}
	u.report(Writing, len(u.upload), len(u.upload))
	return nil
}

func (u *uploader) verify(ctx context.Context) error {
	stored, err := u.client.readCode(ctx, func(done, total int) { u.report(Verifying, done, total) })
	switch {
	case err != nil:
		return err
	case len(stored) == 0:
		u.stage = Writing
		return errors.New("the device finds that what it stored fails its checksum")
	case bytes.Equal(stored, u.upload[headerSize:]), bytes.Equal(stored, u.upload): // LispBM's REPL gives the header too
		return nil
	}
	// The device takes it for valid, so it must not stay.
	if u.client.Erase(ctx) == nil {
		u.stage = Writing
	}
	return errors.New("what the device stored differs from what was sent")
}

func (u *uploader) start(ctx context.Context) error {
	u.stage = Starting
	u.report(Starting, 0, len(u.upload))
	err := u.client.Start(ctx)
	if err == errNoScript {
		return errors.New("the device refuses to start it")
	}
	return err
}

// Read returns the stored script as an upload, for [vesc.DecodeUpload]. It is nil if the device holds no valid one.
func (c *Client) Read(ctx context.Context) ([]byte, error) {
	code, err := c.readCode(ctx, func(int, int) {})
	if err != nil || len(code) == 0 {
		return nil, err
	} else if _, err := vesc.DecodeUpload(code); err == nil { // LispBM's REPL gives the header too
		return code, nil
	}
	return withHeader(0, code), nil
}

// withHeader returns content as it lies in flash.
func withHeader(flags int, content []byte) []byte {
	body := packet(nil).int16(flags).bytes(content...)
	return packet(nil).int32(len(content)).int16(int(vesc.CRC16(body))).bytes(body...)
}

func (c *Client) readCode(ctx context.Context, progress func(done, total int)) ([]byte, error) {
	// A device is silent if asked for more than it has, so the first piece is one byte.
	code, total, err := c.readAt(ctx, 0, 1)
	if err != nil {
		return nil, err
	} else if total > vesc.MaxSize {
		return nil, fmt.Errorf("the device claims a script of %d bytes, over the limit of %d", total, vesc.MaxSize)
	}
	for len(code) < total {
		progress(len(code), total)
		piece, totalNow, err := c.readAt(ctx, len(code), min(readPiece, total-len(code)))
		if err != nil {
			return nil, fmt.Errorf("reading byte %d of %d: %w", len(code), total, err)
		} else if totalNow != total {
			return nil, errors.New("the stored script changed while it was read")
		}
		code = append(code, piece...)
	}
	return code, nil
}

// readAt returns a piece of the stored code, and the size of the whole. Both are empty if there is none.
func (c *Client) readAt(ctx context.Context, offset, count int) (piece []byte, total int, err error) {
	err = c.ask(ctx, request{packet: newPacket(cmdRead).int32(count).int32(offset), patience: 2, accept: func(reply *fields) bool {
		total = reply.int32()
		at := reply.int32()
		piece = reply.rest
		return !reply.short && (total == 0 && len(piece) == 0 || total > 0 && at == offset && len(piece) == count)
	}})
	return piece, total, err
}
