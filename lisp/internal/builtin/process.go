package builtin

import (
	"time"

	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
)

func processes() Family {
	const intro = "Processes take turns on one thread, and can be preempted. They share globals, captured variables and messages. " +
		"`recv`, `recv-to` and `atomic` are special forms."
	return Family{"Processes", intro, []Entry{
		{
			Form:    "(spawn [name] [stack-size] function argument...)",
			Doc:     "Starts a process, and returns its id. Stacks grow as needed: only a simulated device heeds the size.",
			Example: "(spawn (fn (to) (send to 'hi)) (self)) (recv ((? m) m)) => hi",
			fn:      spawn(false),
			traits:  contained | countIsType,
		},
		{
			Form:    "(spawn-trap [name] [stack-size] function argument...)",
			Doc:     "As `spawn`, but the caller is sent `(exit-ok id value)` or `(exit-error id error)` when it ends.",
			Example: "(spawn-trap (fn () (car 1))) (recv ((exit-error _ (? e)) (list e))) => (type_error)",
			fn:      spawn(true),
			traits:  contained | countIsType,
		},
		{
			Form:    "(self ignored...)",
			Doc:     "The id of this process.",
			Example: "(self) => 1",
			fn:      func(c vm.Call) Value { return value.Int(c.Self().ID) },
			traits:  contained,
		},
		{
			Form:    "(send id message)",
			Doc:     "Posts a message; nil if there is no such process. A full mailbox drops its oldest.",
			Example: "(send (self) 'hi) => t",
			fn:      send((*vm.Machine).Post),
			traits:  contained,
		},
		{
			Form:   "(#send-fresh id list)",
			alias:  "send",
			fn:     send((*vm.Machine).PostFresh),
			traits: contained,
		},
		{
			Form:    "(set-mailbox-size n)",
			Doc:     "Sets how many messages this process holds: 10 at first.",
			Example: "(set-mailbox-size 100) => t",
			fn:      setMailboxSize,
			traits:  contained,
		},
		{
			Form:    "(mailbox-get id)",
			Doc:     "The messages that a process has not received.",
			Example: "(send (self) 'hi) (mailbox-get (self)) => (hi)",
			fn:      messages,
			traits:  contained | countIsType,
		},
		{
			Form:    "(event-register-handler id)",
			Doc:     "Makes a process the one that gets the host's events.",
			Example: "(event-register-handler (self)) => t",
			fn:      func(c vm.Call) Value { c.SetEventHandler(c.Int(0)); return value.T },
			traits:  countIsType,
		},
		{
			Form:    "(wait id)",
			Doc:     "Blocks until a process has ended.",
			Example: "(wait (spawn (fn () 1))) => t",
			traits:  control | countIsType,
			fn:      func(c vm.Call) Value { c.Await(exactProcess(c, 0)); return value.T },
		},
		{
			Form:    "(sleep seconds)",
			Doc:     "Blocks for a time.",
			Example: "(sleep 0.001) => t",
			fn:      sleepIn(time.Second),
			traits:  control | countIsType,
		},
		{
			Form:    "(yield microseconds)",
			Doc:     "Lets other processes run, for at least that long.",
			Example: "(yield 0) => t",
			fn:      sleepIn(time.Microsecond),
			traits:  control | countIsType,
		},
		{
			Form:    "(kill id value)",
			Doc:     "Ends a process, with `value` as its result; nil if there is none.",
			Example: "(kill (spawn (fn () (recv (never 1)))) 'stopped) => t",
			fn:      kill,
			traits:  control | countIsType,
		},
		{
			Form:    "(exit-ok [value] ignored...)",
			Doc:     "Ends this process, with `value`, or t, as its result.",
			Example: "(spawn-trap (fn () { (exit-ok 1) 2 })) (recv ((exit-ok _ (? v)) v)) => 1",
			traits:  control,
			fn:      exitOK,
		},
		{
			Form:    "(mutex-create ignored...)",
			Doc:     "Makes a mutex: a pair of the list of its holder and those who wait, and that list's last cell.",
			Example: "(mutex-create) => (nil)",
			fn:      func(c vm.Call) Value { return c.NewList(value.Nil) },
			traits:  contained,
		},
		{
			Form:    "(mutex-lock mutex)",
			Doc:     "Blocks until this process holds the mutex.",
			Example: "(mutex-lock (mutex-create)) => t",
			fn:      lockMutex,
			traits:  control | countIsType,
		},
		{
			Form:    "(mutex-unlock mutex)",
			Doc:     "Passes the mutex, which this process holds, to the one that has waited longest.",
			Example: "(def m (mutex-create)) (mutex-lock m) (mutex-unlock m) => t",
			fn:      unlockMutex,
			traits:  countIsType,
		},
	}}
}

// process returns the process whose id is argument i, or nil if it has ended.
func process(c vm.Call, i int) *vm.Process {
	if !c.Args[i].IsNumber() {
		c.Reject(i, "the id of a process")
	}
	return c.Process(c.Int(i))
}

// exactProcess is process for the built-ins that take no other type of number for an id.
func exactProcess(c vm.Call, i int) *vm.Process {
	if !c.Args[i].IsPlainInt() {
		c.Reject(i, "the id of a process")
	}
	return process(c, i)
}

func exitOK(c vm.Call) Value {
	result := value.T
	if c.Has(0) {
		result = c.Args[0]
	}
	c.Kill(c.Self(), result)
	return value.Nil
}

func spawn(linked bool) func(vm.Call) Value {
	return func(c vm.Call) Value {
		name, stackWords, i := "", 0, 0
		if c.Args[0].Buffer() != nil && c.Has(1) {
			name, i = string(c.Text(0)), 1
		}
		if c.Args[i].IsNumber() && c.Has(i+1) {
			stackWords, i = max(1, c.Int(i)), i+1
		}
		if function := c.Args[i]; !function.IsClosure() && !function.HasHead(value.ClosureHead) {
			c.Reject(i, "a function made by lambda")
		}
		return value.Int(c.Spawn(name, stackWords, linked, c.Args[i], c.Args[i+1:]).ID)
	}
}

func send(post func(*vm.Machine, *vm.Process, Value)) func(vm.Call) Value {
	return func(c vm.Call) Value {
		p := exactProcess(c, 0)
		if p != nil {
			c.Reserve(int64(value.Size))
			post(c.Machine, p, c.Args[1])
		}
		return value.Bool(p != nil)
	}
}

func setMailboxSize(c vm.Call) Value {
	n := c.Int(0)
	if n > 0 {
		c.Self().SetMailboxSize(n)
	}
	return value.Bool(n > 0)
}

func messages(c vm.Call) Value {
	if p := process(c, 0); p != nil {
		return c.NewList(p.Messages()...)
	}
	return value.Nil
}

func sleepIn(unit time.Duration) func(vm.Call) Value {
	return func(c vm.Call) Value {
		c.Sleep(vm.Seconds(c.Number(0).Float64() * unit.Seconds()))
		return value.T
	}
}

func kill(c vm.Call) Value {
	p := process(c, 0)
	if p != nil {
		c.Kill(p, c.Args[1])
	}
	return value.Bool(p != nil)
}

// mutex returns argument 0, and raises the error damaged if that seems to be held, but has no queue.
func mutex(c vm.Call, damaged Value) *value.Cons {
	m := c.Args[0]
	if !m.IsCons() || m.IsConst() || (m.Car().IsNil() && !m.Cdr().IsNil()) {
		c.Reject(0, "a mutex")
	} else if !m.Car().IsNil() && !(m.Car().IsPair() && m.Cdr().IsPair()) {
		c.RejectAs(damaged, 0, "a mutex")
	}
	return m.AsCons()
}

func lockMutex(c vm.Call) Value {
	m, self := mutex(c, value.TypeError), c.NewList(value.Int(c.Self().ID))
	if m.Car.IsNil() {
		m.Car = self
	} else {
		c.AwaitMutex()
		m.Cdr.Pair().Cdr = self
	}
	m.Cdr = self
	return value.T
}

func unlockMutex(c vm.Call) Value {
	m := mutex(c, value.EvalError)
	if !m.Car.Car().Is(value.Int(c.Self().ID)) {
		c.Fail(value.EvalError, "this process does not hold the mutex")
	}
	c.Args = []Value{m.Car.Cdr()}
	// Those that were killed while they waited are passed over.
	for queue := range pairs(c, 0) {
		if id := queue.Car(); id.IsInt() && c.GrantMutex(c.Process(id.AsInt())) {
			m.Car = queue
			return value.T
		}
	}
	*m = value.Cons{}
	return value.T
}
