package link

import (
	"bytes"
	"encoding/binary"
	"math"
	"time"
)

// A command is the first byte of a payload. A reply repeats that of its request.
type command byte

const (
	cmdVersion         command = 0
	cmdValues          command = 4
	cmdForward         command = 34
	cmdAppData         command = 36
	cmdSetupValues     command = 47
	cmdSomeValues      command = 50
	cmdSomeSetupValues command = 51
	cmdListCAN         command = 62
	cmdReadPage        command = 118
	cmdErasePage       command = 120
	cmdWritePage       command = 121
	cmdRead            command = 130
	cmdWrite           command = 131
	cmdErase           command = 132
	cmdRun             command = 133
	cmdStats           command = 134
	cmdPrint           command = 135
	cmdREPL            command = 138
	cmdStream          command = 139
)

const (
	// headerSize is that of what is stored in flash: its length, its CRC and two bytes of flags.
	headerSize = 8
	// replWindow is how long after an expression the firmware drops input, and is willing to print the value.
	replWindow = 500 * time.Millisecond
	// resultMark precedes that value.
	resultMark = "> "
)

// A packet is a payload that is being built.
type packet []byte

func newPacket(c command) packet { return packet{byte(c)} }

func (p packet) int16(n int) packet        { return binary.BigEndian.AppendUint16(p, uint16(n)) }
func (p packet) int32(n int) packet        { return binary.BigEndian.AppendUint32(p, uint32(n)) }
func (p packet) bytes(data ...byte) packet { return append(p, data...) }
func (p packet) text(s string) packet      { return append(append(p, s...), 0) }

func (p packet) float(x float64) packet {
	return binary.BigEndian.AppendUint32(p, math.Float32bits(float32(x)))
}

func (p packet) bool(b bool) packet {
	if b {
		return append(p, 1)
	}
	return append(p, 0)
}

// fields reads a payload from its front. Past the end it gives zeros, and sets short.
type fields struct {
	rest  []byte
	short bool
}

// take returns n bytes.
func (f *fields) take(n int) []byte {
	if len(f.rest) < n {
		f.rest, f.short = nil, true
		return make([]byte, n)
	}
	taken := f.rest[:n]
	f.rest = f.rest[n:]
	return taken
}

func (f *fields) byte() byte { return f.take(1)[0] }
func (f *fields) int16() int { return int(int16(binary.BigEndian.Uint16(f.take(2)))) }
func (f *fields) int32() int { return int(int32(binary.BigEndian.Uint32(f.take(4)))) }

func (f *fields) float() float64 {
	return float64(math.Float32frombits(binary.BigEndian.Uint32(f.take(4))))
}

// text returns what precedes the next NUL.
func (f *fields) text() string {
	text, rest, ended := bytes.Cut(f.rest, []byte{0})
	f.rest, f.short = rest, f.short || !ended
	return string(text)
}
