package lisp

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"math"
	"os"
	"time"

	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/builtin"
	"github.com/lbm-go/lbm/lisp/internal/compile"
	"github.com/lbm-go/lbm/lisp/internal/host"
	"github.com/lbm-go/lbm/lisp/internal/source"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

// Options are the settings of an interpreter. The zero Options works.
// Stdout, FS, Clock and the hooks must not use the interpreter.
type Options struct {
	// Stdout gets what scripts print, a line in each Write unless it is over 2 MiB. It defaults to [os.Stdout].
	// A failed Write ends the run.
	Stdout io.Writer

	// FS holds all the files that import and load can read, beside those bundled in a blob.
	// A path starts from the folder of the name given to [Interp.Load], and that from the
	// folder Dir of FS. If FS is nil, scripts reach no files.
	FS  fs.FS
	Dir string
	// Packages, if set, lets scripts import from VESC packages, and lets Load run one.
	// Give it a Store of package compression/vesc.
	Packages Packages

	// Wide makes plain integers 64 bits wide, with an error for an overflow, and plain floats float64.
	// Leave it off only for scripts that must compute as they do on LispBM, where an integer wraps at 28 bits.
	Wide bool

	// Clock is the time that scripts see and sleep in. It defaults to the real one.
	Clock Clock

	// AwaitEvents makes a blocked script wait for [Interp.Send], where it would be a deadlock.
	AwaitEvents bool

	// OnError hears of each spawned process that dies of an error which no other process
	// is told of. By default the error and its trace go to [os.Stderr].
	OnError func(*Error)
	// OnWarning, if set, hears of doubtful source as scripts are read: a form that is dropped, a ( closed by },
	// a number that does not fit its type, a variable that has the name of a built-in, a string that is not UTF-8.
	// With Wide, warnings go to standard error by default.
	OnWarning func(Warning)

	// MailboxSize is how many messages a process holds before its oldest is dropped, until it sets that itself. The default is 10.
	MailboxSize int

	// MaxMemory is the bytes of live data at which out_of_memory is raised: 512 MiB by default.
	// Data may pass it by a sixteenth, and Go's heap holds garbage on top of that.
	MaxMemory int64
	// MaxDepth is how deeply the calls of a process may nest before out_of_stack
	// is raised: 250,000 by default. Tail calls do not count.
	MaxDepth int
	// MaxProcesses is the most spawned processes that may live at once: 1,000,000 by default.
	MaxProcesses int
	// MaxNesting is the most brackets that may be open in source: 10,000 by default, and at most 100,000.
	MaxNesting int
	// MaxTokenSize is the most bytes in a string, symbol or number of source: 1 MiB by default.
	MaxTokenSize int
	// MaxFileSize is the most bytes in a blob, in an imported or loaded file,
	// and in the text that any compressed script expands to: 256 MiB by default.
	MaxFileSize int64
	// MaxSteps, if above zero, is the most steps in one Eval, Load, Call or Run, after which
	// that fails with [ErrStepLimit]. A step is about one call of a function or one pass of a loop.
	MaxSteps int64

	// plain turns the compiler's optimisations off.
	plain bool
}

// A Clock tells the time, and lets it pass. After is called when no process can run for d.
type Clock interface {
	Now() time.Time
	After(d time.Duration) <-chan time.Time
}

type realClock struct{}

func (realClock) Now() time.Time                         { return time.Now() }
func (realClock) After(d time.Duration) <-chan time.Time { return time.After(d) }

// limit returns n within bounds, or usual if n is not above zero.
func limit[N int | int64](n, usual, most N) N { return min(cmp.Or(max(n, 0), usual), most) }

func orStdout(w io.Writer) io.Writer {
	if w == nil {
		return os.Stdout
	}
	return w
}

func (o *Options) settings() host.Settings {
	const unlimited = 1 << 61
	config := vm.Config{
		Stdout: orStdout(o.Stdout), Clock: o.Clock, AwaitEvents: o.AwaitEvents, Lint: analysis.WarnOfSilentFaults,
		Qualify: analysis.Qualify, DataOf: dataOf,
		Files:        source.Files{FS: o.FS, Dir: o.Dir, Packages: o.Packages, MaxSize: limit(o.MaxFileSize, 256<<20, unlimited)},
		Compiler:     compile.Options{MaxNesting: limit(o.MaxNesting, tokpar.DefaultMaxNesting, 100_000), Plain: o.plain},
		MaxMemory:    limit(o.MaxMemory, 512<<20, unlimited),
		MaxSteps:     limit(o.MaxSteps, unlimited, unlimited),
		MaxDepth:     int32(limit(o.MaxDepth, 250_000, math.MaxInt32)),
		MaxProcesses: limit(o.MaxProcesses, 1_000_000, 100_000_000),
		MailboxSize:  limit(o.MailboxSize, 10, math.MaxInt32),
		MaxTokenSize: limit(o.MaxTokenSize, tokpar.DefaultMaxTokenSize, math.MaxInt),
	}
	if o.Wide {
		config.Mode, config.Compiler.EmptyList = value.Wide, value.Empty
	}
	if o.Clock == nil {
		config.Clock = realClock{}
	}
	report := o.OnError
	if report == nil {
		report = func(e *Error) { fmt.Fprintf(os.Stderr, "%v\n%s", e, e.Backtrace()) }
	}
	if warn := o.OnWarning; warn != nil {
		config.Warn = func(at vm.Place, msg string) { warn(Warning{Position(at), msg}) }
	} else if o.Wide {
		config.Warn = func(at vm.Place, msg string) { fmt.Fprintln(os.Stderr, Warning{Position(at), msg}) }
	}
	builtin.Install(&config)
	return host.Settings{
		Config:  config,
		OnError: func(s *host.Session, e *vm.Error) { report(newError(s, e)) },
		NewAPI:  func() host.API { return new(api) },
	}
}
