package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"strconv"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/build"
	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/cmd/lbm/internal/remote"
	"github.com/lbm-go/lbm/cmd/lbm/internal/repl"
	"github.com/lbm-go/lbm/cmd/lbm/internal/report"
	"github.com/lbm-go/lbm/cmd/lbm/internal/session"
	"github.com/lbm-go/lbm/cmd/lbm/internal/stdio"
	"github.com/lbm-go/lbm/lisp/device/link"
)

// linkOptions are -connect and the flags that go with it.
type linkOptions struct {
	address                      string
	canID                        int
	upload, stream, read         string
	minify                       build.MinifyLevel
	force, follow, onSave        bool
	stop, start, erase, listsCAN bool
}

func (o *linkOptions) declare(flags *flag.FlagSet) {
	o.canID = -1
	flags.Func("connect", "", setName(&o.address))
	flags.Func("can", "", func(text string) (err error) {
		if o.canID, err = strconv.Atoi(text); err != nil || o.canID < 0 || o.canID > 253 {
			return errors.New("want an id from 0 to 253")
		}
		return nil
	})
	flags.Func("upload", "", setName(&o.upload))
	flags.Func("stream", "", setName(&o.stream))
	flags.Func("read", "", setName(&o.read))
	flags.Var(&o.minify, "minify", "")
	for name, set := range map[string]*bool{
		"force": &o.force, "follow": &o.follow, "on-save": &o.onSave, "stop": &o.stop, "start": &o.start, "erase": &o.erase, "list-can": &o.listsCAN,
	} {
		flags.BoolVar(set, name, false, "")
	}
}

// A connection carries out the options on a real device.
type connection struct {
	*options
	*link.Client
	uploader *remote.Uploader
	reporter *report.Reporter
	streams  *stdio.Streams
}

// A flushing writer lets what a device prints be seen at once.
type flushing struct{ *stdio.Streams }

func (f flushing) Write(p []byte) (int, error) {
	n, err := f.Streams.Write(p)
	return n, errors.Join(err, f.Flush())
}

var errInterrupted = errors.New("interrupted")

func runConnected(opts *options, reporter *report.Reporter, streams *stdio.Streams) error {
	signalled, stop := signal.NotifyContext(context.Background(), endingSignals...)
	defer stop()
	ctx, cancel := context.WithCancelCause(context.Background())
	defer cancel(nil)
	context.AfterFunc(signalled, func() { cancel(errInterrupted) })
	if opts.Timeout > 0 {
		defer time.AfterFunc(opts.Timeout, func() { cancel(session.TimeoutError(opts.Timeout)) }).Stop()
	}
	client, err := remote.Connect(ctx, opts.link.address, opts.link.canID, flushing{streams})
	if err != nil {
		return err
	}
	defer client.Close()
	c := &connection{options: opts, Client: client, reporter: reporter, streams: streams}
	if c.Profile == nil && (c.link.upload != "" || c.link.stream != "" || c.interactive) {
		if c.Profile, err = remote.ProfileOf(client.Version()); err != nil {
			return err
		}
	}
	c.uploader = &remote.Uploader{
		Client: client, Profile: c.Profile, Store: opts.store(), Minify: c.link.minify, Force: c.link.force, Warn: reporter.Warning,
		Progress: streams.Stderr(), IsTerminal: stdio.ObeysEscapes(os.Stderr),
	}
	if err := c.act(ctx); err != nil {
		return err
	} else if c.interactive {
		stop()
		return c.converse()
	} else if err := c.stay(ctx); !errors.Is(err, errInterrupted) || errors.As(err, new(*link.UploadError)) {
		return err
	}
	return nil
}

// act does all that is done once, in the order in which it makes sense.
func (c *connection) act(ctx context.Context) error {
	o := &c.link
	for _, step := range []struct {
		wanted bool
		do     func(context.Context) error
	}{
		{o.listsCAN, c.listCAN}, {o.read != "", c.readBack}, {o.stop, c.Stop}, {o.erase, c.Erase},
		{o.upload != "" && !o.onSave, func(ctx context.Context) error { return c.uploader.Upload(ctx, o.upload) }},
		{o.start, c.Start},
		{o.stream != "", func(ctx context.Context) error { return c.uploader.Stream(ctx, o.stream) }},
	} {
		if step.wanted {
			if err := step.do(ctx); err != nil {
				return err
			}
		}
	}
	for _, source := range c.Expressions {
		if err := c.Evaluate(ctx, source); err != nil {
			return err
		}
	}
	return nil
}

func (c *connection) listCAN(ctx context.Context) error {
	nodes, err := c.ListCAN(ctx)
	for _, node := range nodes {
		if node.Version == (link.Version{}) {
			fmt.Fprintf(c.streams, "%3d  does not say what it is\n", node.ID)
		} else {
			fmt.Fprintf(c.streams, "%3d  %v\n", node.ID, node.Version)
		}
	}
	return err
}

func (c *connection) readBack(ctx context.Context) error {
	upload, err := c.Read(ctx)
	if err != nil {
		return err
	} else if upload == nil {
		return errors.New("the device holds no valid script")
	}
	return cli.ReplaceFile(c.link.read, upload, 0o666)
}

// stay does what goes on until it is interrupted.
func (c *connection) stay(ctx context.Context) error {
	switch {
	case c.link.onSave:
		for {
			if err := c.uploader.Upload(ctx, c.link.upload); ctx.Err() != nil || errors.Is(err, link.ErrClosed) {
				return err
			} else if err != nil {
				c.reporter.Failure(err)
			}
			if err := c.uploader.AwaitSave(ctx); err != nil {
				return err
			}
		}
	case c.watch.names != nil:
		return c.record(ctx)
	case c.link.follow && c.For > 0:
		ctx, cancel := context.WithTimeoutCause(ctx, c.For, errInterrupted)
		defer cancel()
		return c.Follow(ctx)
	case c.link.follow:
		return c.Follow(ctx)
	}
	return nil
}

func (c *connection) record(ctx context.Context) error {
	var values []float64
	began := time.Now()
	w, err := c.watch.start(func() time.Duration { return time.Since(began).Round(time.Millisecond) }, func() []float64 { return values })
	if err != nil {
		return err
	}
	ticker := time.NewTicker(c.watch.interval)
	defer ticker.Stop()
	for c.For == 0 || time.Since(began) < c.For {
		if values, err = remote.Sample(ctx, c.Client, c.watch.names); err != nil {
			break
		}
		w.sample()
		select {
		case <-ticker.C:
		case <-ctx.Done():
		}
	}
	if saving := w.close(c.reporter); saving != nil {
		return saving
	}
	return err
}

// converse runs the REPL. A simulated device of the same kind gives it the names and their help.
func (c *connection) converse() error {
	s, err := session.New(session.Config{Profile: c.Profile, Timeout: c.Timeout}, io.Discard, c.reporter)
	if err != nil {
		return err
	}
	fmt.Fprintln(c.streams.Stderr(), "lbm: connected to the", c.Version())
	return repl.RunRemote(s, c, c.streams)
}

// Evaluate is part of repl.Remote, as is Load.
func (c *connection) Evaluate(ctx context.Context, source string) error {
	v, err := c.Eval(ctx, source)
	if err == nil {
		_, err = fmt.Fprintln(c.streams, cli.Printable(v))
	}
	return err
}

func (c *connection) Load(ctx context.Context, path string) error {
	return c.uploader.Stream(ctx, path)
}
