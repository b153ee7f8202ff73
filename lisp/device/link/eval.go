package link

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

// The firmware's REPL confirms nothing. It drops input while an expression runs and for replWindow after one has come,
// and it prints no value that takes longer than that. So the client has each expression print its own value with a
// number, and learns whether the REPL is free by a probe: an expression that is only a number.

// replPace is replWindow, and a margin for the device's clock.
const replPace = replWindow + 50*time.Millisecond

// mostFirstProbes is how often the client probes for the end of an expression that is not its caller's.
const mostFirstProbes = 8

var (
	errNoValue = errors.New("no value came: the expression has failed, or it or its value was lost on the way")
	errBusy    = errors.New("the device takes no input, since an earlier expression still runs; starting the script again ends it")
)

// Eval has the device evaluate the forms of source, and returns the last value as the device prints it, cut to about 240 bytes.
// It first waits until the firmware will take input. It sends source once only, and then waits for as long as that runs.
// The device prints the details of an error. Eval resumes a paused script.
func (c *Client) Eval(ctx context.Context, source string) (string, error) {
	if strings.Contains(source, "\x00") {
		return "", errors.New("the source holds a NUL")
	} else if _, err := lisp.Check("", strings.NewReader(source+"\n")); err != nil {
		return "", err
	} else if err := c.awaitREPL(ctx); err != nil {
		return "", err
	}
	t := c.beginTurn()
	defer c.endTurn()
	if !t.plain {
		source = fmt.Sprintf("((lambda (v) (print (list %d v))) (progn %s\n))", t.number, source)
	}
	var err error
	if p := newPacket(cmdREPL).text(source); len(p) <= c.room() {
		err = c.tell(ctx, p)
	} else {
		err = c.Stream(ctx, []byte(source))
	}
	if err != nil {
		return "", err
	}
	// LispBM's REPL runs expressions side by side, so a probe would say nothing of this one.
	canProbe := c.version.Hardware != "lispbm"
	for round := 0; ; round++ {
		if round > 0 && canProbe {
			if err := c.probe(ctx, t); err != nil {
				return "", err
			}
		}
		if over, err := c.awaitTurn(ctx, t); err != nil {
			return "", err
		} else if over {
			c.replIdle = round == 0
			return t.value, t.err
		}
	}
}

// Command sends one of the firmware's own commands, such as ":info", and waits until the device has dealt with it.
// The device answers only by printing, and does not confirm that it has had the command.
func (c *Client) Command(ctx context.Context, text string) error {
	if !strings.HasPrefix(text, ":") || strings.Contains(text, "\x00") {
		return fmt.Errorf("%q is no command: one starts with a colon, and holds no NUL", text)
	} else if c.replFree.IsZero() { // another client may have just sent an expression
		c.replFree = time.Now().Add(replPace)
	}
	if err := c.sleep(ctx, time.Until(c.replFree)); err != nil {
		return err
	} else if err := c.tell(ctx, newPacket(cmdREPL).text(text)); err != nil {
		return err
	}
	return c.ask(ctx, request{packet: newPacket(cmdVersion), patience: runPatience, attempts: 2, accept: func(*fields) bool { return true }})
}

// awaitREPL returns when the firmware will take an expression.
func (c *Client) awaitREPL(ctx context.Context) error {
	if !c.replIdle {
		if err := c.sleep(ctx, time.Until(c.replFree)); err != nil {
			return err
		} else if err := c.probeUntilIdle(ctx); err != nil {
			return err
		}
	}
	return c.sleep(ctx, time.Until(c.replFree))
}

func (c *Client) probeUntilIdle(ctx context.Context) error {
	t := c.beginTurn()
	defer c.endTurn()
	for range mostFirstProbes {
		if err := c.probe(ctx, t); err != nil {
			return err
		} else if over, err := c.awaitTurn(ctx, t); over || err != nil {
			return err
		} else if c.fallBackToPlain(t) {
			return nil
		}
	}
	return errBusy
}

func (c *Client) probe(ctx context.Context, t *turn) error {
	return c.tell(ctx, newPacket(cmdREPL).text(fmt.Sprint(t.number)))
}

// awaitTurn waits for as long as the firmware would drop a probe, and reports whether the turn is over.
func (c *Client) awaitTurn(ctx context.Context, t *turn) (over bool, err error) {
	if err := c.wait(ctx, t.over, time.After(replPace)); err != ErrNoAnswer {
		return err == nil, err
	} else if err := c.Ping(ctx); err != nil { // after which nothing is still on its way
		return false, err
	}
	return t.isOver(), nil
}

func (c *Client) beginTurn() *turn {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.replIdle = false
	return c.prints.begin()
}

func (c *Client) endTurn() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.prints.turn = nil
	c.replFree = time.Now().Add(replPace) // the window began before the device answered
}

// fallBackToPlain gives up on numbers if the device has answered a probe, but not as its source says that it would.
func (c *Client) fallBackToPlain(t *turn) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.prints.plain = t.heardOtherValue && !c.prints.knowsNumbers
	return c.prints.plain
}

// takeForREPL reports whether a print is only for the client.
func (c *Client) takeForREPL(text string) bool {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	return c.prints.take(text)
}
