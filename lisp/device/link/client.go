package link

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"
)

var (
	// ErrNoAnswer says that every attempt at a request went unanswered. The device may have obeyed it all the same.
	ErrNoAnswer = errors.New("the device does not answer")
	// ErrClosed says that the link has ended, at either side.
	ErrClosed = errors.New("the connection has ended")
)

// Options are the settings of a [Client]. The zero Options works.
type Options struct {
	// Forward has the device at the other end pass each request to the one with the id CAN on its bus.
	Forward bool
	CAN     byte
	// Timeout is how long a quick request waits before it is sent again, by default a second. Slow ones wait for a multiple.
	Timeout time.Duration

	// OnPrint gets what the device prints, which may hold any bytes, and OnData gets what a script gives to send-data.
	// They are called in turn on a goroutine of the client's, and must not use the client.
	OnPrint func(text string)
	OnData  func(data []byte)
}

// A Client talks to one device. One goroutine may use it at a time, but any may close it.
type Client struct {
	opts    Options
	version Version
	link    io.ReadWriter

	outgoing chan []byte
	ended    context.Context // its cause says why the link has ended
	end      context.CancelCauseFunc
	received chan struct{} // closed after the last call of OnPrint or OnData

	lastAsked command
	// replFree is when the firmware takes input again, and replIdle says that no expression is running.
	replFree time.Time
	replIdle bool

	mutex   sync.Mutex // guards the rest
	awaited *awaited
	prints  printSorter
}

// Connect asks the device on link for its version. The client reads link until it is closed.
// If link is an [io.Closer], [Client.Close] closes it, and so does a failure of Connect.
func Connect(ctx context.Context, link io.ReadWriter, opts Options) (*Client, error) {
	opts.Timeout = cmp.Or(opts.Timeout, time.Second)
	c := &Client{opts: opts, link: link, outgoing: make(chan []byte), received: make(chan struct{})}
	c.ended, c.end = context.WithCancelCause(context.Background())
	go c.writeAll()
	go func() {
		defer close(c.received)
		c.fail(readFrames(link, c.ended.Done(), c.receive))
	}()
	err := c.ask(ctx, request{packet: newPacket(cmdVersion), accept: func(reply *fields) (ok bool) {
		c.version, ok = parseVersion(reply)
		return ok
	}})
	if err != nil {
		c.Close()
		return nil, err
	}
	return c, nil
}

// Version returns what the device said of itself when the client connected.
func (c *Client) Version() Version { return c.version }

// Close ends the link, and waits for a call of OnPrint or OnData to return. The device goes on with what it does.
func (c *Client) Close() (err error) {
	c.end(ErrClosed)
	if closer, ok := c.link.(io.Closer); ok {
		err = closer.Close()
	}
	<-c.received
	return err
}

func (c *Client) fail(err error) {
	if err == nil || err == io.EOF {
		c.end(ErrClosed)
	} else {
		c.end(fmt.Errorf("%w: %w", ErrClosed, err))
	}
}

// writeAll has a goroutine of its own, so that a link which takes no bytes holds up no caller.
func (c *Client) writeAll() {
	for {
		select {
		case data := <-c.outgoing:
			if _, err := c.link.Write(data); err != nil {
				c.fail(err)
			}
		case <-c.ended.Done():
			return
		}
	}
}

func (c *Client) receive(payload []byte) {
	switch cmd, body := command(payload[0]), payload[1:]; {
	case cmd == cmdPrint:
		if text := string(body); !c.takeForREPL(text) && c.opts.OnPrint != nil {
			c.opts.OnPrint(text)
		}
	case cmd == cmdAppData:
		if c.opts.OnData != nil {
			c.opts.OnData(body)
		}
	default:
		c.takeReply(cmd, body)
	}
}
