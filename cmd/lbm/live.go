package main

import (
	"context"
	"fmt"
	"io"
	"net"
	"slices"
	"strings"
	"sync"

	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
	"github.com/lbm-go/lbm/cmd/lbm/internal/view"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device/link"
	"github.com/lbm-go/lbm/lisp/device/rig"
)

// A liveRun is a session in real time, with a page, a server for VESC Tool, or both.
type liveRun struct {
	page    *view.Page
	server  *link.Server
	address string // of the server
}

// newLiveRun returns nil unless opts ask for one. It sets their hooks.
func newLiveRun(opts *options) *liveRun {
	if !opts.view && opts.listen == "" {
		return nil
	}
	l := &liveRun{address: opts.listen}
	if opts.view {
		l.page = view.New(opts.watch.names)
		opts.OnCall = l.page.Observe
	}
	if opts.listen != "" {
		l.server = new(link.Server)
		opts.Wire = l.server.Wire
	}
	return l
}

// copying returns a writer that writes to out and to the page, if there is one.
func (l *liveRun) copying(out io.Writer) io.Writer {
	if l == nil || l.page == nil {
		return out
	}
	return io.MultiWriter(out, l.page)
}

func (l *liveRun) run(ctx context.Context, s *session.Session, w *watcher, streams *stdio.Streams) error {
	if err := s.RunCommandLine(ctx); err != nil {
		return err
	}
	live := &rig.Live{Rig: s.Rig, OnStep: func() {
		w.sampleIfDue()
		streams.Flush()
	}}
	if l.page != nil {
		if w != nil {
			w.page = l.page
		}
		address, stop, err := l.page.Serve(live)
		if err != nil {
			return err
		}
		defer stop()
		fmt.Fprintln(streams.Stderr(), "lbm: the view is at", address)
	}
	if l.server != nil {
		listener, err := listen(l.address)
		if err != nil {
			return err
		}
		defer listener.Close()
		if !listener.Addr().(*net.TCPAddr).IP.IsLoopback() {
			s.Reporter.Warning(lisp.Warning{Message: "the protocol has no authentication: whoever can reach this address can run code on the device"})
		}
		fmt.Fprintln(streams.Stderr(), "lbm: listening on", listener.Addr())
		go l.accept(ctx, listener, live)
	}
	return live.Run(ctx, s.For)
}

// listen takes a bare port for one of loopback.
func listen(address string) (net.Listener, error) {
	if port := strings.TrimPrefix(address, ":"); strings.Trim(port, "0123456789") == "" {
		address = net.JoinHostPort("127.0.0.1", port)
	}
	return net.Listen("tcp", address)
}

// maxClients is how many may be connected. One more takes the place of the oldest.
const maxClients = 8

func (l *liveRun) accept(ctx context.Context, listener net.Listener, live *rig.Live) {
	var mu sync.Mutex
	var clients []net.Conn
	for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
		mu.Lock()
		if clients = append(clients, conn); len(clients) > maxClients {
			clients[0].Close()
			clients = clients[1:]
		}
		mu.Unlock()
		go func() {
			_ = l.server.Serve(ctx, live, conn) // however a client leaves, the next is served
			conn.Close()
			mu.Lock()
			defer mu.Unlock()
			clients = slices.DeleteFunc(clients, func(other net.Conn) bool { return other == conn })
		}()
	}
}
