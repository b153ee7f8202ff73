package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/dop251/goja"
	lua "github.com/yuin/gopher-lua"
	starjson "go.starlark.net/lib/json"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// Each peer gets from Go what it lacks. Times are milliseconds there.

func timeParse(text string) int64 {
	t, _ := time.Parse(time.RFC3339, text)
	return t.UnixMilli()
}

var zones = map[string]*time.Location{}

func timeFormat(milliseconds int64, layout, zone string) string {
	if zones[zone] == nil {
		zones[zone], _ = time.LoadLocation(zone)
	}
	return time.UnixMilli(milliseconds).In(zones[zone]).Format(layout)
}

func summary(user, method string, status int, ms float64) string {
	return fmt.Sprintf("%s %s -> %03d in %.1fms", user, method, status, ms)
}

func gojaPipeline() (pipeline, error) {
	vm := goja.New()
	err := errors.Join(vm.Set("geo", geo), vm.Set("time_parse", timeParse), vm.Set("time_format", timeFormat), vm.Set("upper", strings.ToUpper), vm.Set("summary", summary))
	if err == nil {
		_, err = vm.RunString(appSource("pipeline.js"))
	}
	return func(function string, line ...string) (string, error) {
		call, _ := goja.AssertFunction(vm.Get(function))
		v, err := call(goja.Undefined(), vm.ToValue(strings.Join(line, "")))
		if err != nil {
			return "", err
		}
		return v.String(), nil
	}, err
}

func starlarkPipeline() (pipeline, error) {
	text := func(v starlark.Value) string { return string(v.(starlark.String)) }
	integer := func(v starlark.Value) int64 {
		n, _ := v.(starlark.Int).Int64()
		return n
	}
	given, patterns := starlark.StringDict{"json": starjson.Module, "stats": starlark.NewDict(0)}, map[string]*regexp.Regexp{}
	for name, f := range map[string]func(a starlark.Tuple) starlark.Value{
		"geo":        func(a starlark.Tuple) starlark.Value { return starlark.String(geo(text(a[0]))) },
		"time_parse": func(a starlark.Tuple) starlark.Value { return starlark.MakeInt64(timeParse(text(a[0]))) },
		"time_format": func(a starlark.Tuple) starlark.Value {
			return starlark.String(timeFormat(integer(a[0]), text(a[1]), text(a[2])))
		},
		"sprintf": func(a starlark.Tuple) starlark.Value {
			return starlark.String(fmt.Sprintf(text(a[0]), text(a[1]), text(a[2]), integer(a[3]), float64(a[4].(starlark.Float))))
		},
		"re_match": func(a starlark.Tuple) starlark.Value {
			if patterns[text(a[0])] == nil {
				patterns[text(a[0])] = regexp.MustCompile(text(a[0]))
			}
			var groups starlark.Tuple
			for _, group := range patterns[text(a[0])].FindStringSubmatch(text(a[1])) {
				groups = append(groups, starlark.String(group))
			}
			return groups
		},
	} {
		given[name] = starlark.NewBuiltin(name, func(_ *starlark.Thread, _ *starlark.Builtin, a starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			return f(a), nil
		})
	}
	thread := new(starlark.Thread)
	globals, err := starlark.ExecFileOptions(&syntax.FileOptions{}, thread, "pipeline", appSource("pipeline.star"), given)
	return func(function string, line ...string) (string, error) {
		var args starlark.Tuple
		if line != nil {
			args = starlark.Tuple{starlark.String(line[0])}
		}
		v, err := starlark.Call(thread, globals[function], args, nil)
		record, _ := starlark.AsString(v)
		return record, err
	}, err
}

func gopherLuaPipeline() (pipeline, error) {
	state := lua.NewState()
	for name, f := range map[string]func() lua.LValue{
		"geo":        func() lua.LValue { return lua.LString(geo(state.CheckString(1))) },
		"time_parse": func() lua.LValue { return lua.LNumber(timeParse(state.CheckString(1))) },
		"time_format": func() lua.LValue {
			return lua.LString(timeFormat(state.CheckInt64(1), state.CheckString(2), state.CheckString(3)))
		},
		"clean_name": func() lua.LValue {
			name := []rune(strings.ToUpper(strings.TrimSpace(state.CheckString(1))))
			return lua.LString(name[:min(8, len(name))])
		},
		"json_decode": func() lua.LValue {
			var x any
			json.Unmarshal([]byte(state.CheckString(1)), &x)
			return toLua(state, x)
		},
		"json_encode": func() lua.LValue {
			text, _ := json.Marshal(fromLua(state.Get(1)))
			return lua.LString(text)
		},
	} {
		state.Register(name, func(*lua.LState) int {
			state.Push(f())
			return 1
		})
	}
	return func(function string, line ...string) (string, error) {
		if err := state.CallByParam(lua.P{Fn: state.GetGlobal(function), NRet: 1, Protect: true}, lua.LString(strings.Join(line, ""))); err != nil {
			return "", err
		}
		defer state.Pop(1)
		return state.ToString(-1), nil
	}, state.DoString(appSource("pipeline.lua"))
}

// fromLua takes a table with no names in it for a list.
func fromLua(v lua.LValue) any {
	table, ok := v.(*lua.LTable)
	if !ok {
		return v
	}
	items, fields := []any{}, map[string]any{}
	table.ForEach(func(key, v lua.LValue) {
		if name, ok := key.(lua.LString); ok {
			fields[string(name)] = fromLua(v)
		} else {
			items = append(items, fromLua(v))
		}
	})
	if len(fields) > 0 {
		return fields
	}
	return items
}
