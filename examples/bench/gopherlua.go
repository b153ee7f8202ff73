package main

import (
	"fmt"
	"io"
	"strings"

	lua "github.com/yuin/gopher-lua"
)

func runGopherLua(source string, stdout io.Writer) error {
	state := lua.NewState()
	defer state.Close()
	state.Register("print", func(l *lua.LState) int {
		fmt.Fprintln(stdout, l.Get(1))
		return 0
	})
	state.Register("add", func(l *lua.LState) int {
		l.Push(l.CheckNumber(1) + l.CheckNumber(2))
		return 1
	})
	state.Register("times", func(l *lua.LState) int {
		n, fn := l.CheckInt(1), l.CheckFunction(2)
		for i := range n {
			l.Push(fn)
			l.Push(lua.LNumber(i))
			l.Call(1, 0)
		}
		return 0
	})
	state.Register("has_suffix", func(l *lua.LState) int {
		l.Push(lua.LBool(strings.HasSuffix(l.CheckString(1), l.CheckString(2))))
		return 1
	})
	state.Register("trim_prefix", func(l *lua.LState) int {
		l.Push(lua.LString(strings.TrimPrefix(l.CheckString(1), l.CheckString(2))))
		return 1
	})
	state.Register("open_account", func(l *lua.LState) int {
		data := l.NewUserData()
		data.Value = new(account)
		l.Push(data)
		return 1
	})
	state.Register("transfer", func(l *lua.LState) int {
		balance, err := transfer(checkPointer[account](l, 1), checkPointer[account](l, 2), l.CheckInt(3))
		if err != nil {
			l.RaiseError("%v", err)
		}
		l.Push(lua.LNumber(balance))
		return 1
	})
	state.RegisterModule("bit32", map[string]lua.LGFunction{
		"bxor": func(l *lua.LState) int {
			l.Push(lua.LNumber(l.CheckInt64(1) ^ l.CheckInt64(2)))
			return 1
		},
		"rshift": func(l *lua.LState) int {
			l.Push(lua.LNumber(l.CheckInt64(1) >> l.CheckInt64(2)))
			return 1
		},
	})
	return state.DoString(source)
}

type gopherLuaHost struct{}

func (gopherLuaHost) start(n int) (int, error) {
	total := 0
	for range n {
		state := lua.NewState()
		err := state.DoString("return 1 + 2")
		total += state.ToInt(-1)
		state.Close()
		if err != nil {
			return 0, err
		}
	}
	return total, nil
}

func (gopherLuaHost) callScript(n int) (int, error) {
	state := lua.NewState()
	defer state.Close()
	if err := state.DoString("function add(a, b) return a + b end"); err != nil {
		return 0, err
	}
	total := 0
	for range n {
		call := lua.P{Fn: state.GetGlobal("add"), NRet: 1, Protect: true}
		if err := state.CallByParam(call, lua.LNumber(total), lua.LNumber(3)); err != nil {
			return 0, err
		}
		total = state.ToInt(-1)
		state.Pop(1)
	}
	return total, nil
}
