// Package rig runs simulated devices on one clock and one CAN bus, with vehicles to drive and rides to replay.
// All of it is on virtual time, and repeats exactly. docs/rigs.md is the guide.
package rig

import (
	"context"
	"math"
	"slices"
	"time"
)

// A Rig is some nodes on a bus. The zero Rig has none. One goroutine may use it at a time.
type Rig struct {
	nodes []*Node
	// now is a time that every node has reached, or could reach with nothing to do.
	now time.Duration
	bus
}

const (
	forever = time.Duration(math.MaxInt64)
	// turn is how long a node runs before another does, and so the most by which a frame comes late.
	turn = time.Millisecond
)

// Nodes returns the nodes in the order in which they were added.
func (r *Rig) Nodes() []*Node { return slices.Clone(r.nodes) }

// Node returns the one with a name, or nil.
func (r *Rig) Node(name string) *Node {
	for _, n := range r.nodes {
		if n.Name == name {
			return n
		}
	}
	return nil
}

// Now returns the time since the rig was made.
func (r *Rig) Now() time.Duration {
	if len(r.nodes) == 1 { // which may have been run by itself
		return max(r.now, r.nodes[0].Now())
	}
	return r.now
}

// Idle reports whether every node has ended or waits for an input, and nothing is on the bus.
func (r *Rig) Idle() bool {
	_, at := r.next()
	return at == forever
}

// RunFor lets a span of time pass. The error is that of ctx, or a [*lisp.ExitError].
func (r *Rig) RunFor(ctx context.Context, span time.Duration) error {
	end := r.Now() + min(max(span, 0), forever-1-r.Now())
	for {
		node, at := r.next()
		if at >= end {
			break
		}
		r.now = max(r.now, at)
		until := min(r.now+turn, end)
		if len(r.nodes) == 1 {
			until = end
		}
		if node == nil {
			r.deliverNext()
		} else if err := node.runTo(ctx, until); err != nil {
			return err
		}
	}
	r.now = end
	for _, n := range r.nodes {
		if err := n.runTo(ctx, end); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// next returns the node that has something to do first, or nil if the bus has, and when that is.
func (r *Rig) next() (first *Node, at time.Duration) {
	at = forever
	if len(r.underWay) > 0 {
		at = r.underWay[0].due
	}
	for _, n := range r.nodes {
		if wake := max(n.NextWake(), n.Now()); wake < at && !n.paused {
			first, at = n, wake
		}
	}
	return first, at
}

// Close closes every node.
func (r *Rig) Close() {
	for _, n := range r.nodes {
		n.Close()
	}
}
