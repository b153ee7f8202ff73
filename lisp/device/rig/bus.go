package rig

import (
	"bytes"
	"context"
	"slices"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
)

// A bus carries one frame at a time, at 500 kbit/s.
type bus struct {
	underWay []message // in the order in which they arrive
	free     time.Duration
}

// A message is one frame, or the frames of a packet.
type message struct {
	due  time.Duration
	from *Node
	// to is the id of the node that takes it, everyone or listeners.
	to     int
	arrive func(*Node)
}

const (
	bitTime = 2 * time.Microsecond
	// A packet for the id everyone reaches all nodes, and a frame those that are listeners.
	everyone, listeners = 255, -1
	// The bits of a frame beside its data.
	standardBits, extendedBits = 47, 67
	// maxUnderWay is the most messages that wait for the bus. A sender that is faster than that loses the rest.
	maxUnderWay = 1000
	// commandGap is how long after one command a device drops the next.
	commandGap = 500 * time.Millisecond
)

// packetBits returns those of the frames that carry so many bytes: seven in each, and a last one.
func packetBits(size int) int {
	const inOne = 6
	if size <= inOne {
		return extendedBits + 8*(2+size)
	}
	return ((size+6)/7 + 1) * (extendedBits + 64)
}

// remoteCommands has the function of the other controller that each function stands for.
var remoteCommands = map[string]string{
	"canset-current": "set-current", "canset-current-rel": "set-current-rel", "canset-duty": "set-duty",
	"canset-brake": "set-brake", "canset-brake-rel": "set-brake-rel", "canset-rpm": "set-rpm", "canset-pos": "set-pos",
}

// send puts what a call has sent on the bus. Whether the other device can use it is no concern of the sender's.
func (n *Node) send(call device.Call) {
	number := func(i int) float64 { return numberOf(call, i) }
	id := int(number(0))
	switch call.Name {
	case "can-send-sid", "can-send-eid":
		data, bits := bytesOf(call.Args[1], 8), standardBits
		if call.Name == "can-send-eid" {
			bits = extendedBits
		}
		n.transmit(call, listeners, bits+8*len(data), func(to *Node) {
			to.overhears = true
			_ = to.Feed(strings.Replace(call.Name, "-send", "", 1), id, data)
			to.overhears = false
		})
	case "canmsg-send":
		slot, data := int(number(1)), bytesOf(call.Args[2], 500)
		n.transmit(call, id, packetBits(2+len(data)), func(to *Node) { _ = to.Feed("canmsg", slot, data) })
	case "can-cmd":
		source, _, _ := bytes.Cut(bytesOf(call.Args[1], 500), []byte{0})
		n.transmit(call, id, packetBits(2+len(source)), func(to *Node) { to.obey(string(source)) })
	case "send-data":
		const overCAN = 2
		if data := bytesOf(call.Args[0], 511); number(1) == overCAN {
			n.transmit(call, int(number(2)), packetBits(1+len(data)), func(to *Node) { _ = to.Feed("data", data) })
		}
	default:
		if command, amount := remoteCommands[call.Name], number(1); command != "" {
			n.transmit(call, id, extendedBits+32, func(to *Node) { _, _ = to.Invoke(command, amount) })
		}
	}
}

// numberOf returns argument i, or 0.
func numberOf(call device.Call, i int) (x float64) {
	if i < len(call.Args) {
		x, _ = call.Args[i].Number()
	}
	return x
}

// bytesOf returns a copy of what the firmware sends: nothing of a byte array that is too long, and the start of a list.
func bytesOf(v lisp.Value, most int) []byte {
	data := []byte{}
	if all, ok := v.Bytes(); ok && len(all) <= most {
		return append(data, all...)
	}
	for first, rest, ok := v.Pair(); ok && len(data) < min(most, 100); first, rest, ok = rest.Pair() {
		x, _ := first.Number()
		data = append(data, byte(int64(x)))
	}
	return data
}

func (n *Node) transmit(call device.Call, to, bits int, arrive func(*Node)) {
	if b := &n.rig.bus; len(b.underWay) < maxUnderWay {
		b.free = max(b.free, call.Time) + time.Duration(bits)*bitTime
		b.underWay = append(b.underWay, message{b.free, n, to, arrive})
	}
}

func (r *Rig) deliverNext() {
	m := r.underWay[0]
	r.underWay = r.underWay[1:]
	for _, n := range r.nodes {
		if n != m.from && !n.cutOff && !n.paused && (m.to == everyone || (m.to == listeners && n.listens) || m.to == n.ID()) {
			_ = n.runTo(context.Background(), r.now) // it has nothing to do until then
			m.arrive(n)
		}
	}
}

// obey evaluates a command, unless the last is too recent or still runs.
func (n *Node) obey(source string) {
	if n.command == nil || (!n.command.Running() && n.Now()-n.commandTime > commandGap) {
		n.command, _ = n.Evaluate("<can-cmd>", source)
		n.commandTime = n.Now()
	}
}

// remoteSensors has the function of the other controller that each function reads.
var remoteSensors = map[string]string{
	"canget-current": "get-current", "canget-current-dir": "get-current-dir", "canget-current-in": "get-current-in",
	"canget-duty": "get-duty", "canget-rpm": "get-rpm", "canget-speed": "get-speed", "canget-dist": "get-dist",
	"canget-ppm": "get-ppm", "canget-temp-fet": "get-temp-fet", "canget-temp-motor": "get-temp-mot",
	"canget-vin": "get-vin", "canget-adc": "get-adc",
}

// Peers returns the other nodes that n can reach, in the order of their ids.
func (n *Node) Peers() []*Node {
	peers := slices.DeleteFunc(n.rig.Nodes(), func(other *Node) bool { return other == n || other.cutOff || n.cutOff })
	slices.SortFunc(peers, func(a, b *Node) int { return a.ID() - b.ID() })
	return peers
}

// peer returns the one with an id, or nil.
func (n *Node) peer(id int) *Node {
	for _, other := range n.rig.nodes {
		if other != n && !other.cutOff && !n.cutOff && other.ID() == id {
			return other
		}
	}
	return nil
}

// ask answers a call that asks about the other nodes, or returns nil. Every controller is taken to send its status.
func (n *Node) ask(call device.Call) any {
	if !strings.HasPrefix(call.Name, "can") && call.Name != "setup-num-vescs" {
		return nil
	}
	const controller, module, statusAge = 0, 2, 0.01
	switch other := n.peer(int(numberOf(call, 0))); {
	case call.Name == "can-scan":
		return n.peerIDs(false)
	case call.Name == "can-list-devs":
		return n.peerIDs(true)
	case call.Name == "setup-num-vescs":
		return 1 + len(n.peerIDs(true))
	case other == nil:
	case call.Name == "can-ping" && other.isController:
		return controller
	case call.Name == "can-ping":
		return module
	case !other.isController:
	case call.Name == "can-msg-age":
		return float32(statusAge)
	case remoteSensors[call.Name] != "":
		var args []any
		if len(call.Args) > 1 {
			args = append(args, int(numberOf(call, 1)))
		}
		if v, err := other.Invoke(remoteSensors[call.Name], args...); err == nil {
			return v
		}
	}
	return nil
}

func (n *Node) peerIDs(onlyControllers bool) (ids []int) {
	for _, other := range n.Peers() {
		if other.isController || !onlyControllers {
			ids = append(ids, other.ID())
		}
	}
	return ids
}
