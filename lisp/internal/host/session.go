package host

import (
	"context"
	"fmt"
	"io"
	"reflect"
	"strings"

	"github.com/lbm-go/lbm/lisp/internal/code"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/lisp/internal/vm"
	"github.com/lbm-go/lbm/tokpar"
)

// A Session is the life of an interpreter from one reset to the next.
type Session struct {
	*vm.Machine
	API API

	interp     *Interp
	extensions Extensions
	valueType  reflect.Type   // lisp.Value
	states     map[any]any    // those of the extensions, by stateKey
	lispArgs   []value.Value  // room for the arguments of the next call of Lisp
	recent     *recentStrings // or nil
}

func newSession(in *Interp) *Session {
	api := in.settings.NewAPI()
	return &Session{API: api, interp: in, extensions: in.extensions, valueType: api.Wrap(Value{}).Type()}
}

// SessionOf returns the session that m is the machine of.
func SessionOf(m *vm.Machine) *Session { return m.Host.(*Session) }

// Interp returns the interpreter that s is a session of.
func (s *Session) Interp() *Interp { return s.interp }

// Outcome returns the result of a call of the machine as the host gets it.
func (s *Session) Outcome(v value.Value, e *vm.Error) (Value, error) {
	if e != nil {
		return Value{}, s.API.Error(s, e)
	}
	return Value{v, s}, nil
}

// TypeError returns the error for a value, which what names, that could not be converted.
func (s *Session) TypeError(what string, cause error) error { return typeError(s.API, what, cause) }

// Encode converts x as lisp.Interp.ValueOf says. Any goroutine may call it.
func (s *Session) Encode(x any) (value.Value, error) { return encoder{session: s}.encode(x) }

// Own returns v, which may be another session's, as a value of s.
func (s *Session) Own(v Value) (value.Value, error) { return encoder{session: s}.own(v) }

// Convert is Encode for the built-in that is being applied, in which it raises its errors.
func (s *Session) Convert(x any) value.Value {
	enc := encoder{session: s, made: new(int64)}
	v, err := enc.encode(x)
	if err != nil {
		s.Fail(value.TypeError, "%w", err)
	}
	s.Reserve(*enc.made)
	return v
}

// Count returns the length of an array, or of a list that is neither dotted nor cyclic.
func (s *Session) Count(v value.Value) (n int, ok bool) { return newDecoder(s, s.Poll).count(v) }

// Apply calls fn with copies of args.
func (s *Session) Apply(ctx context.Context, fn value.Value, args []any) (Value, error) {
	s.lispArgs = s.lispArgs[:0]
	for i, arg := range args {
		v, err := s.Encode(arg)
		if err != nil {
			return Value{}, s.TypeError(Argument(i), err)
		}
		s.lispArgs = append(s.lispArgs, v)
	}
	return s.Outcome(s.Call(ctx, fn, s.lispArgs))
}

// Set defines the global called name as a copy of x.
func (s *Session) Set(name string, x any) error {
	name, err := SymbolName(name)
	if err != nil {
		return err
	}
	symbol := s.Intern(name)
	if !symbol.IsVariable() || s.IsFixed(symbol) {
		return errReserved(name)
	}
	v, err := s.Encode(x)
	if err != nil {
		return s.TypeError("the value of "+name, err)
	}
	s.Define(symbol.Symbol(), v)
	return nil
}

// SendCopy queues a copy of message for a process. Any goroutine may call it.
func (s *Session) SendCopy(id int, message any) error {
	enc := encoder{session: s, made: new(int64)}
	v, err := enc.encode(message)
	if err != nil {
		return s.TypeError("the message", err)
	}
	return s.Send(id, v, *enc.made)
}

// SymbolName returns name as a script would read it.
func SymbolName(name string) (string, error) {
	tok, err := tokpar.NewTokenizer(tokpar.NewByteStream(strings.NewReader(name))).Next()
	if err != nil || tok.Kind != tokpar.Symbol || len(tok.Text) != len(name) {
		return "", fmt.Errorf("lisp: a script cannot read %q as one name", name)
	}
	return tok.Text, nil
}

func errReserved(name string) error { return fmt.Errorf("lisp: the name %s is reserved", name) }

// stateKey tells the states of a session apart by their type.
type stateKey[T any] struct{}

// State returns the T that belongs to s, which starts as the zero T. If *T is an [io.Closer], it is closed with s.
func State[T any](s *Session) *T {
	if state, ok := s.states[stateKey[T]{}].(*T); ok {
		return state
	} else if s.states == nil {
		s.states = make(map[any]any)
	}
	state := new(T)
	s.states[stateKey[T]{}] = state
	if closer, ok := any(state).(io.Closer); ok {
		s.OnClose = append(s.OnClose, closer)
	}
	return state
}

// Signature says how many arguments the function in a global takes. Any number does for what is no known function.
func (s *Session) Signature(name *value.Symbol) (least, most int, usage string, known bool) {
	return s.SignatureOf(name, s.Bound(name))
}

// SignatureOf is Signature for the value v, whether or not the global has it.
func (s *Session) SignatureOf(name *value.Symbol, v value.Value) (least, most int, usage string, known bool) {
	if b := s.Builtin(v); b != nil && b.Signature != nil {
		least, most, usage = b.Signature()
		return least, most, usage, true
	} else if b != nil {
		return b.Min, b.Max, b.Name, true
	} else if v.IsClosure() {
		params := v.AsClosure().Lambda.Params
		items, _ := value.Items(nil, params)
		return len(items), code.Many, value.NewCons(name.Value(), params).Brief(), true
	}
	return 0, code.Many, "", true
}
