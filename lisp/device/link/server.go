package link

import (
	"context"
	"io"
	"slices"
	"sync"
	"time"

	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/device/rig"
)

// A Server has the nodes of a rig answer as hardware does. The first is at the end of each link, and forwards to the others.
// The zero Server is ready for Wire.
type Server struct {
	// stations holds one for each node, by its name. The lock of the rig.Live guards what is in them.
	stations map[string]*station

	mu sync.Mutex
	// listener takes the frames for the link that has last sent a request.
	listener chan<- []byte
}

const (
	// maxWaiting is the most frames that wait for a link which takes no bytes. Later ones are lost.
	maxWaiting = 256
	// pollTime is how often the server looks for the end of an expression.
	pollTime = 10 * time.Millisecond
)

// Wire returns opts for the node with a name, such that the server hears what that prints and sends. Call it for each node before Serve.
// Once a client has sent code to the node, its scripts can read only those of the host's files that they have read before.
func (s *Server) Wire(name string, opts device.Options) device.Options {
	if s.stations == nil {
		s.stations = map[string]*station{}
	}
	s.stations[name] = &station{announce: s.announce}
	return s.stations[name].wire(opts)
}

// announce sends what no request has asked for.
func (s *Server) announce(p packet) {
	s.mu.Lock()
	defer s.mu.Unlock()
	enqueue(s.listener, p)
}

func enqueue(outgoing chan<- []byte, p packet) {
	select {
	case outgoing <- appendFrame(nil, p):
	default:
	}
}

// Serve answers the requests on link until that ends or ctx is done, and returns the error of reading, if any.
// The caller runs live meanwhile, and closes link afterwards. Several links may be served at once.
func (s *Server) Serve(ctx context.Context, live *rig.Live, link io.ReadWriter) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	outgoing := make(chan []byte, maxWaiting)
	go func() {
		defer cancel()
		writeFrames(ctx, link, outgoing)
	}()
	go s.poll(ctx, live)
	err := readFrames(link, ctx.Done(), func(payload []byte) {
		s.mu.Lock()
		s.listener = outgoing
		s.mu.Unlock()
		live.Do(func() {
			if reply := s.answer(live.Rig, payload); reply != nil {
				enqueue(outgoing, reply)
			}
		})
	})
	if err == io.EOF {
		return nil
	}
	return err
}

func writeFrames(ctx context.Context, link io.Writer, outgoing <-chan []byte) {
	for {
		select {
		case frame := <-outgoing:
			if _, err := link.Write(frame); err != nil {
				return
			}
		case <-ctx.Done():
			return
		}
	}
}

func (s *Server) poll(ctx context.Context, live *rig.Live) {
	ticker := time.NewTicker(pollTime)
	defer ticker.Stop()
	for {
		select {
		case <-ticker.C:
			live.Do(func() {
				for _, st := range s.stations {
					st.reportValue()
				}
			})
		case <-ctx.Done():
			return
		}
	}
}

// answer returns the reply to a request, or nil.
func (s *Server) answer(r *rig.Rig, payload []byte) packet {
	node := r.Nodes()[0]
	if command(payload[0]) == cmdForward {
		if len(payload) < 3 {
			return nil
		}
		peers := node.Peers()
		i := slices.IndexFunc(peers, func(peer *rig.Node) bool { return peer.ID() == int(payload[1]) })
		if i < 0 {
			return nil
		}
		node, payload = peers[i], payload[2:]
	}
	st := s.stations[node.Name]
	if st == nil {
		return nil
	}
	st.node = node
	return st.answer(command(payload[0]), &fields{rest: payload[1:]})
}
