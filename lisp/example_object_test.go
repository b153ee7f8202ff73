package lisp_test

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"net"
	"slices"
	"time"

	"github.com/lbm-go/lbm/lisp"
)

type Player struct {
	Name   string
	Health int
	Token  string
}

func (p *Player) TakeDamage(points int) int {
	p.Health -= points
	return p.Health
}

func ExampleObject() {
	player := &Player{Name: "Ada", Health: 100}
	in := lisp.New(lisp.Options{Wide: true})
	if err := in.Set("player", lisp.Object(player)); err != nil {
		log.Fatal(err)
	}
	_, err := in.Eval(context.Background(), `
		(when (< (invoke player 'take-damage 70) 50)
		  (put player 'name (str-merge "Poor " (get player 'name))))`)
	fmt.Println(player.Name, player.Health, err)
	// Output: Poor Ada 30 <nil>
}

func ExampleObject_json() {
	var doc map[string]any
	if err := json.Unmarshal([]byte(`{"user": {"age": 3}, "ok": false, "tags": [], "note": null}`), &doc); err != nil {
		log.Fatal(err)
	}
	in := lisp.New(lisp.Options{Wide: true})
	if err := in.Set("doc", lisp.Object(doc)); err != nil {
		log.Fatal(err)
	}
	if _, err := in.Eval(context.Background(), "(put doc 'user 'age (+ (get doc 'user 'age) 1))"); err != nil {
		log.Fatal(err)
	}
	text, err := json.Marshal(doc)
	fmt.Println(string(text), err)
	// Output: {"note":null,"ok":false,"tags":[],"user":{"age":4}} <nil>
}

func ExampleReadOnly() {
	in := lisp.New(lisp.Options{Wide: true})
	if err := in.Set("limits", lisp.Object(map[string]int{"speed": 25}, lisp.ReadOnly())); err != nil {
		log.Fatal(err)
	}
	_, err := in.Eval(context.Background(), "(put limits 'speed 99)")
	fmt.Println(err)
	// Output: <eval>:1:1: type_error: put: at the path (speed): <map[string]int> is read-only
}

func ExampleExpose() {
	player := &Player{Name: "Ada", Health: 100, Token: "secret"}
	in := lisp.New(lisp.Options{Wide: true})
	if err := in.Set("player", lisp.Object(player, lisp.Expose[Player]("name", "take-damage"))); err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Eval(context.Background(), "(list (keys player) (get player 'token) (invoke player 'take-damage 1))"))
	// Output: ((name) nil 99) <nil>
}

func ExampleRef() {
	in := lisp.New(lisp.Options{Wide: true})
	if err := in.Register("greet", func(p lisp.Ref[*Player]) string { return "Hello, " + p.Value.Name }); err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Call(context.Background(), "greet", &Player{Name: "Ada"}))
	_, err := in.Eval(context.Background(), `(greet (table 'name "Eve"))`)
	fmt.Println(err)
	// Output:
	// "Hello, Ada" <nil>
	// <eval>:1:1: type_error: greet: argument 1: expected a *lisp_test.Player that the host gave out, got (table 'name "Eve")
}

func ExampleCaller() {
	in := lisp.New(lisp.Options{Wide: true})
	if err := in.Register("note", func(c lisp.Caller, text string) { fmt.Printf("%s: %s\n", c.Pos, text) }); err != nil {
		log.Fatal(err)
	}
	if _, err := in.Eval(context.Background(), "(def x 1)\n(note \"here\")"); err != nil {
		log.Fatal(err)
	}
	// Output: <eval>:2:1: here
}

func ExampleInterp_Register_callback() {
	in := lisp.New(lisp.Options{Wide: true})
	if err := in.Register("without", slices.DeleteFunc[[]int]); err != nil {
		log.Fatal(err)
	}
	fmt.Println(in.Eval(context.Background(), "(without '(1 2 3 4) (fn (n) (> n 2)))"))
	// Output: (1 2) <nil>
}

func ExampleValue_Decode_table() {
	v, err := lisp.New(lisp.Options{Wide: true}).Eval(context.Background(), `(table 'listen "192.0.2.1" 'read-timeout "5s")`)
	if err != nil {
		log.Fatal(err)
	}
	var config struct {
		Address     net.IP `json:"listen"`
		ReadTimeout time.Duration
	}
	err = v.Decode(&config)
	fmt.Println(config, err)
	// Output: {192.0.2.1 5s} <nil>
}
