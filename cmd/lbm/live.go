package main

import (
	"context"
	"fmt"

	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
	"github.com/lbm-go/lbm/cmd/lbm/internal/view"
	"github.com/lbm-go/lbm/lisp/device/rig"
)

// runLive runs s in real time, and serves its page.
func runLive(ctx context.Context, s *session.Session, w *watcher, page *view.Page, streams *stdio.Streams) error {
	if err := s.RunCommandLine(ctx); err != nil {
		return err
	}
	live := &rig.Live{Rig: s.Rig, OnStep: func() {
		w.sampleIfDue()
		streams.Flush()
	}}
	address, stop, err := page.Serve(live)
	if err != nil {
		return err
	}
	defer stop()
	fmt.Fprintln(streams.Stderr(), "lbm: the view is at", address)
	return live.Run(ctx, s.For)
}
