package main

import (
	"bytes"
	"context"
	_ "embed"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

// With -g the blob keeps its line numbers, so errors point into vending.lisp.
//
//go:generate go run ../../cmd/lbmc -g vending.lisp
//go:embed vending.lbmz
var blob []byte

// A machine is the hardware, and the interpreter that controls it.
// The money and the goods are kept in Go, where a reset does not touch them.
type machine struct {
	out    io.Writer
	credit int
	stock  map[lisp.Symbol]int

	in    *lisp.Interp
	crash error // of a spawned process
}

func newMachine(out io.Writer) (*machine, error) {
	m := &machine{out: out, stock: map[lisp.Symbol]int{"tea": 5, "coffee": 5, "soup": 1}}
	m.in = lisp.New(lisp.Options{
		Stdout:       out,
		OnError:      func(e *lisp.Error) { m.crash = e },
		MaxMemory:    1 << 20,
		MaxDepth:     1000,
		MaxProcesses: 10,
		MaxSteps:     1_000_000,
	})
	err := errors.Join(
		m.in.Register("display", func(text string) { fmt.Fprintf(out, "[%s]\n", text) }),
		m.in.Register("credit", func() int { return m.credit }),
		m.in.Register("dispense", m.dispense),
		m.in.Register("refund", m.refund),
	)
	if err != nil {
		return nil, err
	}
	return m, m.boot()
}

func (m *machine) dispense(item lisp.Symbol, price int) error {
	if m.stock[item] == 0 {
		return fmt.Errorf("no %s is left", item)
	} else if price < 0 || price > m.credit {
		return fmt.Errorf("cannot take %d cents of %d", price, m.credit)
	}
	m.stock[item]--
	m.credit -= price
	fmt.Fprintln(m.out, "out comes", item)
	return nil
}

func (m *machine) refund() {
	if m.credit > 0 {
		fmt.Fprintln(m.out, "out come", m.credit, "cents")
	}
	m.credit = 0
}

// boot runs the script from its blob, in an interpreter that has only the host's functions.
func (m *machine) boot() error {
	m.in.Reset()
	m.crash = nil
	_, err := m.in.Load(context.Background(), "vending.lbmz", bytes.NewReader(blob))
	return err
}

// event gives a message to the script's handler.
func (m *machine) event(message any) error {
	return m.supervise(func(context.Context) error { return m.in.Send(lisp.EventHandler, message) })
}

// service evaluates a technician's source in the running machine, and shows its value.
func (m *machine) service(source string) error {
	return m.supervise(func(ctx context.Context) error {
		v, err := m.in.Eval(ctx, source)
		if err == nil {
			fmt.Fprintln(m.out, "=", v.Abbreviate(200))
		}
		return err
	})
}

// supervise calls work, and runs the script's processes until they all wait. After any fault it boots
// again, since the script's state may be the cause. It fails only if that does.
func (m *machine) supervise(work func(context.Context) error) error {
	// MaxSteps ends a script that spins, and the deadline one that sleeps.
	ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
	defer cancel()
	err := work(ctx)
	if err == nil {
		err = m.in.Run(ctx)
	}
	if fault := errors.Join(err, m.crash); fault != nil {
		fmt.Fprintln(m.out, "fault:", fault)
		return m.boot()
	}
	return nil
}
