package link

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"io"
	"io/fs"
	"os"
	"strings"
	"time"

	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/device/rig"
)

// A station is the side of a node's firmware that answers requests.
type station struct {
	node     *rig.Node
	announce func(packet)

	code, page flash
	// isNew says that code has changed since it was last started.
	isNew  bool
	stream stream
	repl   replState
	files  guardedFS
}

func (st *station) wire(opts device.Options) device.Options {
	onCall, onError := opts.OnCall, opts.Lisp.OnError
	opts.Lisp.Stdout = io.MultiWriter(printer{st}, cmp.Or[io.Writer](opts.Lisp.Stdout, os.Stdout))
	opts.Lisp.Packages = cmp.Or[lisp.Packages](opts.Lisp.Packages, vesc.Store{})
	if opts.Lisp.FS != nil {
		st.files = guardedFS{inner: opts.Lisp.FS, opened: map[string]bool{}}
		opts.Lisp.FS = &st.files
	}
	opts.Lisp.OnError = func(e *lisp.Error) {
		st.repl.failure = e.Symbol
		st.print("*** " + e.Error())
		if onError != nil {
			onError(e)
		}
	}
	opts.OnCall = func(call device.Call) {
		if call.Name == "send-data" && call.Err == nil {
			st.sendData(call.Args[0])
		}
		if onCall != nil {
			onCall(call)
		}
	}
	return opts
}

// A guardedFS keeps the code of a client, whom nothing authenticates, from reading the host's files.
type guardedFS struct {
	inner  fs.FS
	opened map[string]bool
	closed bool
}

func (g *guardedFS) Open(name string) (fs.File, error) {
	if g.closed && !g.opened[name] {
		return nil, fs.ErrPermission
	}
	g.opened[name] = true
	return g.inner.Open(name)
}

// A printer makes a packet of each line.
type printer struct{ *station }

func (p printer) Write(text []byte) (int, error) {
	for line := range strings.Lines(string(text)) {
		p.print(strings.TrimSuffix(line, "\n"))
	}
	return len(text), nil
}

func (st *station) print(text string) {
	const longest = 399
	st.announce(newPacket(cmdPrint).bytes([]byte(text[:min(len(text), longest)])...))
}

func (st *station) sendData(v lisp.Value) {
	const longestList = 100
	data, isArray := v.Bytes()
	for first, rest, ok := v.Pair(); ok && !isArray && len(data) < longestList; first, rest, ok = rest.Pair() {
		x, _ := first.Number()
		data = append(data, byte(int64(x)))
	}
	st.announce(newPacket(cmdAppData).bytes(data[:min(len(data), maxPayload-1)]...))
}

// answer returns the reply to a request, or nil. The firmware is silent on what it does not know.
func (st *station) answer(cmd command, request *fields) packet {
	reply := newPacket(cmd)
	switch cmd {
	case cmdVersion:
		return st.version().reply(st.page.flags())
	case cmdValues, cmdSomeValues, cmdSetupValues, cmdSomeSetupValues:
		return st.values(cmd, request)
	case cmdListCAN:
		for _, peer := range st.node.Peers() {
			reply = reply.bytes(byte(peer.ID()))
		}
		return reply
	case cmdAppData:
		_ = st.node.Feed("data", request.rest) // a profile may have no such input
	case cmdRead:
		return st.code.read(reply, request)
	case cmdReadPage:
		return st.page.read(reply, request)
	case cmdErase:
		st.code, st.isNew = nil, true
		st.node.Pause(false)
		return reply.bool(st.node.Erase() == nil)
	case cmdErasePage:
		st.page = nil
		return reply.bool(true)
	case cmdWrite:
		st.isNew = true
		return st.code.write(reply, request, st.version().Kind.maxUpload())
	case cmdWritePage:
		return st.page.write(reply, request, maxPage)
	case cmdRun:
		return reply.bool(st.run(request.byte() != 0))
	case cmdStats:
		return st.stats(request.byte() != 0)
	case cmdREPL:
		source, _, _ := bytes.Cut(request.rest, []byte{0})
		st.evaluate(string(source))
	case cmdStream:
		return st.takePiece(request)
	}
	return nil
}

func (st *station) version() Version {
	v := Version{Kind: Module, Hardware: st.node.Profile().Name(), Major: 7}
	if st.node.IsController() {
		v.Kind = Controller
	}
	var numbers []int
	if answer, err := st.node.Invoke("sysinfo", lisp.Symbol("fw-ver")); err == nil && answer.Decode(&numbers) == nil && len(numbers) > 1 {
		v.Major, v.Minor = numbers[0], numbers[1]
	}
	answer, _ := st.node.Invoke("sysinfo", lisp.Symbol("hw-name"))
	if name, ok := answer.Text(); ok {
		v.Hardware = name
	}
	const longestName = 60
	sum := sha256.Sum256([]byte(st.node.Name))
	v.Hardware, v.UUID = v.Hardware[:min(len(v.Hardware), longestName)], [12]byte(sum[:])
	return v
}

// run starts the script afresh, or with false pauses it.
func (st *station) run(start bool) bool {
	st.node.Pause(!start)
	if !start {
		return true
	} else if !st.isNew {
		return st.node.PowerCycle() == nil
	}
	upload := st.code.whole()
	if upload == nil || st.node.Erase() != nil {
		return false
	}
	st.isNew, st.files.closed = false, true
	return st.node.Start("<upload>", bytes.NewReader(upload)) == nil
}

// replState is that of the last expression.
type replState struct {
	job     *device.Job
	began   time.Duration
	awaited bool // its value may yet be printed
	failure string
}

// evaluate drops its input when the firmware would.
func (st *station) evaluate(source string) {
	r := &st.repl
	if r.job != nil && (r.job.Running() || st.node.Now()-r.began <= replWindow) {
		return
	} else if strings.HasPrefix(source, ":") {
		st.command(source)
		return
	}
	job := st.launch("<repl>", source)
	*r = replState{job: job, began: st.node.Now(), awaited: job != nil}
}

func (st *station) launch(name, source string) *device.Job {
	st.files.closed = true
	st.node.Pause(false)
	job, err := st.node.Evaluate(name, source)
	if err != nil {
		st.print("*** " + err.Error())
	}
	return job
}

func (st *station) command(text string) {
	switch strings.TrimSpace(text) {
	case ":info":
		_, _ = io.WriteString(printer{st}, st.node.Peaks().String())
	case ":env":
		names, _ := st.node.Interp().Globals()
		for _, name := range names {
			v, _ := st.node.Interp().Get(name)
			st.print(name + " " + v.Abbreviate(longestPrint))
		}
	case ":pause", ":continue":
		st.node.Pause(text == ":pause")
	default:
		st.print("The commands are :info, :env, :pause and :continue.")
	}
}

// reportValue prints that of the last expression, if it has come in time.
func (st *station) reportValue() {
	r := &st.repl
	if !r.awaited {
		return
	} else if r.job.Running() {
		r.awaited = st.node.Now()-r.began < replWindow
		return
	}
	r.awaited = false
	if v, ok := r.job.Result(); ok {
		st.print(resultMark + v.Abbreviate(longestPrint))
	} else if r.failure != "" {
		st.print(resultMark + r.failure)
	}
}

// A stream is source that is on its way.
type stream struct {
	text       []byte
	lastOffset int
	lastResult int
	hasLast    bool
}

func (st *station) takePiece(request *fields) packet {
	offset, total, mode := request.int32(), request.int32(), request.byte()
	s := &st.stream
	if request.short {
		return nil
	} else if !s.hasLast || offset != s.lastOffset {
		s.lastOffset, s.hasLast = offset, true
		s.lastResult = st.addPiece(offset, total, mode, request.rest)
	}
	return newPacket(cmdStream).int32(offset).int16(s.lastResult)
}

func (st *station) addPiece(offset, total int, mode byte, piece []byte) (result int) {
	s := &st.stream
	if offset == 0 {
		s.text = nil
	}
	if offset != len(s.text) || total > vesc.MaxSize || offset+len(piece) > total {
		return -1
	} else if offset == 0 && mode == streamAlone {
		st.isNew = st.code != nil
		_ = st.node.Erase()
	} else if offset == 0 && mode == streamAfterStored {
		st.run(true)
	}
	if s.text = append(s.text, piece...); len(s.text) == total {
		source, _, _ := bytes.Cut(s.text, []byte{0})
		*s = stream{}
		st.launch("<stream>", string(source))
	}
	return 0
}

func (st *station) stats(all bool) packet {
	peaks, limits, busy := st.node.Peaks(), st.node.Profile().Limits(), 0.0
	for _, s := range peaks.Stacks {
		busy += s.Share
	}
	const whole = 10_000
	reply := newPacket(cmdStats).int16(int(min(busy, 1) * whole)).int16(whole * peaks.Pairs / max(limits.Pairs, 1)).
		int16(whole * peaks.Memory / max(limits.Memory, 1)).int16(0).text("")
	names, _ := st.node.Interp().Globals()
	for _, name := range names {
		v, _ := st.node.Interp().Get(name)
		if x, ok := v.Number(); ok && (all || strings.HasPrefix(name, "vt")) && len(reply) <= statsSize && len(name) < maxPayload-statsSize-10 {
			reply = reply.text(name).float(x)
		}
	}
	return reply
}
