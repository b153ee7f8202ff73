package link_test

import (
	"bytes"
	"context"
	"encoding/hex"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"net"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/device/link"
	"github.com/lbm-go/lbm/lisp/device/rig"
)

var uploads = flag.Int("uploads", 40, "how many uploads go over a faulty link")

var profiles = sync.OnceValue(func() (all [2]*device.Profile) {
	all[0], _ = device.Load("vesc")
	all[1], _ = device.Load("vesc-express")
	return all
})

// A bench is a server for a controller with the id 10 and an Express with the id 2.
type bench struct {
	t      testing.TB
	server link.Server
	live   *rig.Live
}

func newBench(t testing.TB) *bench {
	b := &bench{t: t, live: &rig.Live{Rig: new(rig.Rig)}}
	for _, profile := range profiles() {
		opts := device.Options{Lisp: lisp.Options{Stdout: io.Discard, FS: fstest.MapFS{"secret": {Data: []byte("1")}}}}
		_, err := b.live.Rig.Add(rig.Spec{Name: profile.Name(), Profile: profile}, b.server.Wire(profile.Name(), opts))
		b.must(err)
	}
	go b.live.Run(t.Context(), 0)
	return b
}

func (b *bench) must(err error) {
	b.t.Helper()
	if err != nil {
		b.t.Fatal(err)
	}
}

// dial returns the client's end of a new link. wrap may spoil what is written at either end.
func (b *bench) dial(wrap func(net.Conn) io.ReadWriteCloser) io.ReadWriteCloser {
	near, far := net.Pipe()
	b.t.Cleanup(func() { near.Close() })
	go b.server.Serve(b.t.Context(), b.live, wrap(far))
	return wrap(near)
}

func sound(c net.Conn) io.ReadWriteCloser { return c }

func (b *bench) connect(opts link.Options) *link.Client {
	c, err := link.Connect(b.t.Context(), b.dial(sound), opts)
	b.must(err)
	return c
}

func (b *bench) global(name string) (x float64) {
	b.live.Do(func() { x, _ = b.live.Rig.Nodes()[0].Sample(name) })
	return x
}

func uploadOf(script string) []byte {
	upload, _ := vesc.EncodeUpload(&vesc.Program{Script: []byte(script)})
	return upload
}

func TestFramesByteForByte(t *testing.T) {
	conn := newBench(t).dial(sound)
	for _, exchange := range [][2]string{
		{"ff0002013ed79d03", "02023e0206d803"},                           // noise, and then the nodes on the bus
		{"0205840000006487f403", "02028401c77d03"},                       // erase
		{"0206830000000041422503", "0206830100000000b09103"},             // write
		{"0209820000000100000000d38403", "020982000000000000000079d503"}, // read, with no valid script
		{"020532000001007b5c03", "0207320000010001e081c503"},             // the voltage
	} {
		request, want := unhex(exchange[0]), unhex(exchange[1])
		conn.Write(request)
		got := make([]byte, len(want))
		if _, err := io.ReadFull(conn, got); err != nil || !bytes.Equal(got, want) {
			t.Errorf("%x: got %x, %v; want %x", request, got, err, want)
		}
	}
}

func unhex(text string) []byte {
	data, _ := hex.DecodeString(text)
	return data
}

func TestUploadEvaluateAndReadBack(t *testing.T) {
	t.Parallel()
	b, ctx, heard := newBench(t), t.Context(), make(chan string, 100)
	c := b.connect(link.Options{OnPrint: func(text string) { heard <- text }, OnData: func(data []byte) { heard <- fmt.Sprint(data) }})
	if got := c.Version().String(); got != `motor controller "60", firmware 7.00` {
		t.Error(got)
	}
	upload := uploadOf(`(def vt 5) (print "up") (loopwhile t (send-data (recv-data))) ;` + strings.Repeat("x", 2000))
	b.must(c.Upload(ctx, upload, nil))
	first := <-heard
	b.must(c.SendData(ctx, []byte{1, 2}))
	if second := <-heard; first != "up" || second != "[1 2]" {
		t.Error(first, second)
	}
	if stored, err := c.Read(ctx); err != nil || !bytes.Equal(stored, upload) {
		t.Error("the script is not read back as it was:", err)
	}
	if stats, err := c.Stats(ctx, false); err != nil || stats.Globals["vt"] != 5 {
		t.Error(stats, err)
	}
	if v, err := c.Eval(ctx, "(sleep 0.7) (+ vt 1)"); v != "6" || err != nil {
		t.Error(v, err)
	}
	if v, err := c.Eval(ctx, `(import "secret" 'x)`); err == nil {
		t.Error("a client has read a file of the host's:", v)
	}
	b.must(c.Erase(ctx))
	if err := c.Start(ctx); err == nil || b.global("vt") != 0 {
		t.Error("an erased script starts")
	}
}

func TestForwardingAndStreams(t *testing.T) {
	t.Parallel()
	b, ctx, heard := newBench(t), t.Context(), make(chan string, 1)
	if nodes, err := b.connect(link.Options{}).ListCAN(ctx); err != nil || len(nodes) != 1 || nodes[0].Version.Kind != link.Module {
		t.Fatal(nodes, err)
	}
	c := b.connect(link.Options{Forward: true, CAN: 2, OnPrint: func(text string) { heard <- text }})
	b.must(c.Stream(ctx, []byte(strings.Repeat(" ", 1000)+"(print (can-local-id))")))
	if got := <-heard; got != "2" {
		t.Error(got)
	}
}

func TestAClientThatLeavesOrNeverReadsHoldsUpNoOther(t *testing.T) {
	b := newBench(t)
	deaf := b.dial(sound)
	for range 2000 {
		deaf.Write(unhex("020100000003"))
	}
	ctx, cancel := context.WithCancel(t.Context())
	leaver := b.connect(link.Options{})
	err := leaver.Upload(ctx, uploadOf(strings.Repeat("1 ", 900)), func(_ link.Stage, done, _ int) {
		if done > 0 {
			cancel()
		}
	})
	if leaver.Close(); err == nil || !strings.Contains(err.Error(), "runs no script") {
		t.Error(err)
	}
	b.must(b.connect(link.Options{}).Upload(t.Context(), uploadOf("1"), nil))
}

// A faultyLink drops, delays, repeats, splits and damages what is written to it.
type faultyLink struct {
	net.Conn
	random *rand.Rand
}

func (l faultyLink) Write(data []byte) (n int, err error) {
	spoilt := bytes.Clone(data)
	switch l.random.IntN(16) {
	case 0:
		spoilt = nil
	case 1:
		time.Sleep(25 * time.Millisecond)
	case 2:
		spoilt = append(spoilt, data...)
	case 3:
		spoilt[l.random.IntN(len(data))] ^= 1 << l.random.IntN(8)
	case 4:
		spoilt = spoilt[:l.random.IntN(len(data))]
	}
	for len(spoilt) > 0 && err == nil {
		n, err = l.Conn.Write(spoilt[:1+l.random.IntN(len(spoilt))])
		spoilt = spoilt[n:]
	}
	return len(data), err
}

func TestAnUploadIsVerifiedOrReportedAsFailed(t *testing.T) {
	const lanes = 20
	var done sync.WaitGroup
	verified := make(chan bool, *uploads)
	for lane := range lanes {
		b := newBench(t)
		checker := b.connect(link.Options{Timeout: time.Minute})
		done.Add(1)
		go func() {
			defer done.Done()
			for i := lane; i < *uploads; i += lanes {
				verified <- b.uploadFaultily(checker, i)
			}
		}()
	}
	done.Wait()
	close(verified)
	count := 0
	for ok := range verified {
		if ok {
			count++
		}
	}
	if t.Logf("%d of %d are verified", count, *uploads); count == 0 {
		t.Error("no upload came through")
	}
}

func (b *bench) uploadFaultily(checker *link.Client, seed int) (verified bool) {
	ends := uint64(0)
	conn := b.dial(func(c net.Conn) io.ReadWriteCloser {
		ends++
		return faultyLink{c, rand.New(rand.NewPCG(uint64(seed), ends))}
	})
	c, err := link.Connect(b.t.Context(), conn, link.Options{Timeout: 20 * time.Millisecond})
	if err != nil {
		return false
	}
	upload := uploadOf(fmt.Sprintf("(def n %d)%1500s", seed, ""))
	err = c.Upload(b.t.Context(), upload, nil)
	c.Close()
	if stored, _ := checker.Read(b.t.Context()); err == nil && !bytes.Equal(stored, upload) {
		b.t.Errorf("seed %d: a success has left something else on the device", seed)
	} else if err != nil && !errors.As(err, new(*link.UploadError)) {
		b.t.Errorf("seed %d: %v does not say what state the device is in", seed, err)
	}
	return err == nil
}

// framed returns noise, and then the same bytes as the payload of a frame.
func framed(data []byte) []byte {
	payload := data[:min(len(data), 255)]
	crc := vesc.CRC16(payload)
	return bytes.Join([][]byte{data, make([]byte, 520), {2, byte(len(payload))}, payload, {byte(crc >> 8), byte(crc), 3}}, nil)
}

func FuzzServer(f *testing.F) {
	for _, seed := range []string{"22", "220200", "32ffffffff", "82ffffffff7fffffff", "837fffffff01", "8b00000000ffffffff0031", "8a28", "8601"} {
		f.Add(unhex(seed))
	}
	b := newBench(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		link := struct {
			io.Reader
			io.Writer
		}{bytes.NewReader(framed(data)), io.Discard}
		if err := b.server.Serve(t.Context(), b.live, link); err != nil {
			t.Error(err)
		}
	})
}

func FuzzClient(f *testing.F) {
	for _, seed := range []string{"000700", "827fffffff0000000041", "860000", "872831", "3e0102", "8301"} {
		f.Add(unhex(seed))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		near, far := net.Pipe()
		go func() { // a device that has one answer to everything
			answer := append(framed([]byte{0, 7, 0}), framed(data)...)
			for _, err := far.Read(make([]byte, 2048)); err == nil; _, err = far.Read(make([]byte, 2048)) {
				far.Write(answer)
			}
		}()
		ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
		defer cancel()
		c, err := link.Connect(ctx, near, link.Options{Timeout: time.Millisecond})
		if err != nil {
			return
		}
		defer c.Close()
		c.Stats(ctx, true)
		c.Read(ctx)
		if c.Upload(ctx, uploadOf("1"), nil) == nil {
			t.Error("an upload to a device that stores nothing has succeeded")
		}
	})
}
