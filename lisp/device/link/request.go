package link

import (
	"cmp"
	"context"
	"fmt"
	"time"
)

// A request is a packet that the device answers.
type request struct {
	packet packet
	// accept reports whether a reply answers this very request, and takes what it needs from it.
	accept func(reply *fields) bool
	// patience is the wait in Timeouts, by default 1, and attempts is by default 5.
	patience, attempts int
	// route, if set, precedes the packet in place of the client's own. It may be empty.
	route packet
}

// An awaited is a request whose reply has not come.
type awaited struct {
	request
	answered chan struct{}
}

// flush precedes a repeated request. After a damaged length the firmware waits, with no time limit, for a frame's worth of bytes.
var flush = make([]byte, maxFrame)

// ask sends a request until it is answered. The link keeps the order of frames, so
// once it is, all that the device sent in reply to earlier requests has come or is lost.
func (c *Client) ask(ctx context.Context, r request) error {
	a := &awaited{r, make(chan struct{})}
	c.await(a)
	defer c.await(nil)
	c.lastAsked = command(r.packet[0])
	if r.route == nil {
		r.route = c.route()
	}
	frame := appendFrame(nil, r.route.bytes(r.packet...))
	data := frame
	for range cmp.Or(r.attempts, 5) {
		deadline := time.After(time.Duration(cmp.Or(r.patience, 1)) * c.opts.Timeout)
		err := c.write(ctx, data, deadline)
		if err == nil {
			err = c.wait(ctx, a.answered, deadline)
		}
		if err != ErrNoAnswer {
			return err
		}
		data = append(flush, frame...)
	}
	return ErrNoAnswer
}

// confirm asks for something whose reply says only yes or no, and so could be taken for the reply to the request before.
func (c *Client) confirm(ctx context.Context, p packet, patience int) (yes bool, err error) {
	if c.lastAsked == command(p[0]) {
		if err := c.Ping(ctx); err != nil {
			return false, err
		}
	}
	err = c.ask(ctx, request{packet: p, patience: patience, attempts: 3, accept: func(reply *fields) bool {
		yes = reply.byte() == 1
		return !reply.short
	}})
	return yes, err
}

// tell sends a packet that has no reply.
func (c *Client) tell(ctx context.Context, p packet) error {
	if len(p) > c.room() {
		return fmt.Errorf("%d bytes are over the %d that fit in a packet", len(p)-1, c.room()-1)
	}
	return c.write(ctx, appendFrame(nil, c.route().bytes(p...)), time.After(5*c.opts.Timeout))
}

// route returns what precedes each packet.
func (c *Client) route() packet {
	if c.opts.Forward {
		return routeTo(c.opts.CAN)
	}
	return nil
}

func routeTo(id byte) packet { return newPacket(cmdForward).bytes(id) }

// room returns the size of the largest packet.
func (c *Client) room() int { return maxPayload - len(c.route()) }

// write returns ErrNoAnswer if the link has not taken earlier data by the deadline.
func (c *Client) write(ctx context.Context, data []byte, deadline <-chan time.Time) error {
	if err := cmp.Or(context.Cause(ctx), context.Cause(c.ended)); err != nil {
		return err
	}
	select {
	case c.outgoing <- data:
		return nil
	case <-deadline:
		return ErrNoAnswer
	case <-ctx.Done():
		return context.Cause(ctx)
	case <-c.ended.Done():
		return context.Cause(c.ended)
	}
}

// wait returns nil once done is ready, and ErrNoAnswer at the deadline.
func (c *Client) wait(ctx context.Context, done <-chan struct{}, deadline <-chan time.Time) (err error) {
	select {
	case <-done:
		return nil
	case <-deadline:
		err = ErrNoAnswer
	case <-ctx.Done():
		err = context.Cause(ctx)
	case <-c.ended.Done():
		err = context.Cause(c.ended)
	}
	select {
	case <-done: // it came at the same moment
		return nil
	default:
		return err
	}
}

// sleep fails only if ctx is done or the link ends.
func (c *Client) sleep(ctx context.Context, span time.Duration) error {
	if err := c.wait(ctx, nil, time.After(span)); err != ErrNoAnswer {
		return err
	}
	return nil
}

func (c *Client) await(a *awaited) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.awaited = a
}

// takeReply drops any reply but the awaited one.
func (c *Client) takeReply(cmd command, body []byte) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if a := c.awaited; a != nil && cmd == command(a.packet[0]) && a.accept(&fields{rest: body}) {
		c.awaited = nil
		close(a.answered)
	}
}
