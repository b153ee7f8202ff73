package link

import (
	"context"
	"errors"
	"slices"
	"time"
)

// These are the waits of slow requests, in Timeouts.
const (
	erasePatience = 8
	runPatience   = 4
	listPatience  = 5
)

// Ping checks that the device answers. It does not keep a motor running, and does not resume a script.
func (c *Client) Ping(ctx context.Context) error {
	return c.ask(ctx, request{packet: newPacket(cmdVersion), accept: func(*fields) bool { return true }})
}

// Follow waits, so that OnPrint hears what the device prints, until ctx is done or the device is gone. It returns why.
// A device prints to the link that last sent it something, so Follow pings it every second.
func (c *Client) Follow(ctx context.Context) (err error) {
	for err == nil {
		if err = c.sleep(ctx, time.Second); err == nil {
			err = c.Ping(ctx)
		}
	}
	return err
}

var errNoScript = errors.New("the device holds no valid script")

// Start ends all processes, and starts the stored script. If the reply is lost, it does so again.
func (c *Client) Start(ctx context.Context) error {
	started, err := c.confirm(ctx, newPacket(cmdRun).bool(true), runPatience)
	if err == nil && !started {
		return errNoScript
	}
	return err
}

// Stop pauses the script. [Client.Eval], [Client.Stream] and [Client.Stats] resume it.
func (c *Client) Stop(ctx context.Context) error {
	stopped, err := c.confirm(ctx, newPacket(cmdRun).bool(false), runPatience)
	if err == nil && !stopped {
		return errors.New("the device did not pause: no script runs, or it is held up in a function of the firmware")
	}
	return err
}

// Erase ends the script, and removes it and its saved image from flash.
func (c *Client) Erase(ctx context.Context) error { return c.erase(ctx, 0) }

// erase makes room for size bytes.
func (c *Client) erase(ctx context.Context, size int) error {
	const margin = 100 // as VESC Tool adds
	erased, err := c.confirm(ctx, newPacket(cmdErase).int32(size+margin), erasePatience)
	if err == nil && !erased {
		return errors.New("the device could not erase its flash")
	}
	return err
}

// SendData gives app data to the script, as a page in VESC Tool does. The device does not confirm it.
func (c *Client) SendData(ctx context.Context, data []byte) error {
	return c.tell(ctx, newPacket(cmdAppData).bytes(data...))
}

// Stats are what a device says of its script.
type Stats struct {
	// CPU, Heap and Memory are the percentages in use.
	CPU, Heap, Memory float64
	// Globals has those that hold numbers, with the precision of a float32.
	Globals map[string]float64
	// Partial says that the reply was full, so that there may be more globals.
	Partial bool
}

// statsSize is the size of a reply past which the firmware adds no global.
const statsSize = 300

// Stats asks for the statistics, with all globals or only those whose names start with vt. It resumes a paused script.
// A device that has run no Lisp since it was switched on or erased does not answer.
func (c *Client) Stats(ctx context.Context, all bool) (Stats, error) {
	var stats Stats
	err := c.ask(ctx, request{packet: newPacket(cmdStats).bool(all), accept: func(reply *fields) bool {
		stats = Stats{Partial: 1+len(reply.rest) > statsSize, Globals: map[string]float64{}}
		stats.CPU, stats.Heap, stats.Memory = float64(reply.int16())/100, float64(reply.int16())/100, float64(reply.int16())/100
		reply.int16() // the stack and the result, which are unused
		reply.text()
		for len(reply.rest) > 0 {
			name := reply.text()
			stats.Globals[name] = reply.float()
		}
		return !reply.short
	}})
	if err != nil {
		return Stats{}, err
	}
	return stats, nil
}

// A Node is a device on a CAN bus. Its Version is zero if it does not give one.
type Node struct {
	ID      byte
	Version Version
}

// ListCAN returns the other devices on the device's bus. That takes seconds.
func (c *Client) ListCAN(ctx context.Context) ([]Node, error) {
	var ids []byte
	err := c.ask(ctx, request{packet: newPacket(cmdListCAN), patience: listPatience, attempts: 3, accept: func(reply *fields) bool {
		ids = reply.rest
		return true
	}})
	if err != nil {
		return nil, err
	}
	var nodes []Node
	// A reply does not name its sender, but a late or repeated one is known by its UUID.
	heard := []Version{c.version}
	for _, id := range ids {
		node := Node{ID: id}
		err := c.ask(ctx, request{packet: newPacket(cmdVersion), route: routeTo(id), attempts: 2, accept: func(reply *fields) bool {
			v, ok := parseVersion(reply)
			if !ok || slices.Contains(heard, v) {
				return false
			}
			node.Version = v
			return true
		}})
		if err != nil && err != ErrNoAnswer {
			return nil, err
		}
		nodes, heard = append(nodes, node), append(heard, node.Version)
	}
	return nodes, nil
}
