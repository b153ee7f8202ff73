package main

import (
	"strings"

	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"
)

// A gopherLuaEmbedder shares compiled code between states, copies data into tables, and writes its userdata by hand.
type gopherLuaEmbedder struct{}

// newSmallState opens only the base library, and starts with small stacks, which is the cheapest state that can run the rules.
func newSmallState(code *lua.FunctionProto) (*lua.LState, error) {
	l := lua.NewState(lua.Options{SkipOpenLibs: true, CallStackSize: 32, RegistrySize: 256, RegistryMaxSize: 1 << 16})
	l.Push(l.NewFunction(lua.OpenBase))
	l.Call(0, 0)
	l.Push(l.NewFunctionFromProto(code))
	return l, l.PCall(0, 0, nil)
}

// callGlobal calls the function called name with one argument, and returns its result.
func callGlobal(l *lua.LState, name string, arg lua.LValue) (lua.LValue, error) {
	if err := l.CallByParam(lua.P{Fn: l.GetGlobal(name), NRet: 1, Protect: true}, arg); err != nil {
		return lua.LNil, err
	}
	defer l.Pop(1)
	return l.Get(-1), nil
}

func (gopherLuaEmbedder) rules(fresh bool) (func(map[string]any) (verdict, error), error) {
	chunk, err := parse.Parse(strings.NewReader(appSource("rules.lua")), "rules.lua")
	if err != nil {
		return nil, err
	}
	code, err := lua.Compile(chunk, "rules.lua")
	if err != nil {
		return nil, err
	}
	pooled, err := newSmallState(code)
	return func(request map[string]any) (v verdict, err error) {
		l := pooled
		if fresh {
			if l, err = newSmallState(code); err != nil {
				return v, err
			}
			defer l.Close()
		}
		result, err := callGlobal(l, "evaluate", toLua(l, request))
		if err != nil {
			return v, err
		}
		return verdictOf(result.(*lua.LTable)), nil
	}, err
}

func toLua(l *lua.LState, x any) lua.LValue {
	switch x := x.(type) {
	case bool:
		return lua.LBool(x)
	case float64:
		return lua.LNumber(x)
	case string:
		return lua.LString(x)
	case []any:
		table := l.CreateTable(len(x), 0)
		for _, item := range x {
			table.Append(toLua(l, item))
		}
		return table
	case map[string]any:
		table := l.CreateTable(0, len(x))
		for key, item := range x {
			table.RawSetString(key, toLua(l, item))
		}
		return table
	}
	return lua.LNil
}

func verdictOf(table *lua.LTable) verdict {
	reasons := table.RawGetString("reasons").(*lua.LTable)
	v := verdict{
		Decision: lua.LVAsString(table.RawGetString("decision")),
		Score:    int(lua.LVAsNumber(table.RawGetString("score"))),
		Total:    float64(lua.LVAsNumber(table.RawGetString("total"))),
		Reasons:  make([]string, reasons.Len()),
	}
	for i := range v.Reasons {
		v.Reasons[i] = lua.LVAsString(reasons.RawGetInt(i + 1))
	}
	return v
}

// checkPointer returns the *T in argument n.
func checkPointer[T any](l *lua.LState, n int) *T {
	p, ok := l.CheckUserData(n).Value.(*T)
	if !ok {
		l.ArgError(n, "the wrong kind of userdata")
	}
	return p
}

var entityMethods = map[string]lua.LGFunction{
	"alive": func(l *lua.LState) int {
		l.Push(lua.LBool(checkPointer[entity](l, 1).Alive()))
		return 1
	},
	"move": func(l *lua.LState) int {
		checkPointer[entity](l, 1).Move(float64(l.CheckNumber(2)))
		return 0
	},
	"distance_to": func(l *lua.LState) int {
		l.Push(lua.LNumber(checkPointer[entity](l, 1).DistanceTo(checkPointer[entity](l, 2))))
		return 1
	},
	"damage": func(l *lua.LState) int {
		checkPointer[entity](l, 1).Damage(l.CheckInt(2))
		return 0
	},
	"revive": func(l *lua.LState) int {
		checkPointer[entity](l, 1).Revive()
		return 0
	},
}

func (gopherLuaEmbedder) game(entities []*entity, player *entity) (func(float64) error, error) {
	l := lua.NewState()
	metatable := l.NewTypeMetatable("entity")
	l.SetField(metatable, "__index", l.SetFuncs(l.NewTable(), entityMethods))
	wrap := func(e *entity) lua.LValue {
		data := l.NewUserData()
		data.Value, data.Metatable = e, metatable
		return data
	}
	all := l.CreateTable(len(entities), 0)
	for _, e := range entities {
		all.Append(wrap(e))
	}
	l.SetGlobal("entities", all)
	l.SetGlobal("player", wrap(player))
	return func(dt float64) error {
		_, err := callGlobal(l, "tick", lua.LNumber(dt))
		return err
	}, l.DoString(appSource("game.lua"))
}

func (gopherLuaEmbedder) prices(prices map[string]int) (func(string) (int, error), error) {
	l := lua.NewState()
	table := l.CreateTable(0, len(prices))
	for key, price := range prices {
		table.RawSetString(key, lua.LNumber(price))
	}
	l.SetGlobal("prices", table)
	return func(key string) (int, error) {
		price, err := callGlobal(l, "price_of", lua.LString(key))
		return int(lua.LVAsNumber(price)), err
	}, l.DoString("function price_of(key) return prices[key] end")
}
