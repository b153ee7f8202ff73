package main

import (
	"context"
	stdjson "encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"sync"
	"time"
	_ "time/tzdata"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/json"
	"github.com/lbm-go/lbm/lisp/ext/regexp"
	"github.com/lbm-go/lbm/lisp/ext/text"
	lisptime "github.com/lbm-go/lbm/lisp/ext/time"
)

// A pipeline calls the function process with a line, or finish with none, and returns its JSON or "".
type pipeline func(function string, line ...string) (string, error)

// events returns the lines of a web server's log.
var events = sync.OnceValue(func() []string {
	random := rand.New(rand.NewPCG(3, 4))
	among := func(words ...string) string { return words[random.IntN(len(words))] }
	lines := make([]string, 5000)
	for i := range lines {
		at := time.Unix(1711846800+random.Int64N(20000)-10000, 0).UTC()
		event := map[string]any{
			"id": 900719925474 + i, "level": among("info", "debug", "warn", "info"), "ts": []any{at.UnixMilli(), at}[random.IntN(2)],
			"msg": fmt.Sprintf("10.0.%d.%d %s %s %s %.2fms", random.IntN(256), random.IntN(256), among("GET", "POST"),
				among("/users/12/orders", "/healthz", "/café/9", "/a//b", "/", "/items/007"), among("200", "404", "503"), random.Float64()*1000),
			"tags": [][]string{{"a", "_b"}, {"_x"}, {}, {"é", "c"}}[random.IntN(4)],
		}
		if random.IntN(5) > 0 {
			event["user"] = map[string]any{"name": among("  Åsa Öberg ", "józef", "山田太郎さんですよねえ", "bob", "straße", "", "o'neil 🎉 party")}
		}
		line, _ := stdjson.Marshal(event)
		lines[i] = string(line)
	}
	return lines
})

// processEvents gives emit the records for n events, and then the report.
func processEvents(e engine, n int, emit func(string)) error {
	call, err := e.pipeline()
	for i := 0; i <= n && err == nil; i++ {
		var record string
		if i < n {
			record, err = call("process", events()[i%len(events())])
		} else {
			record, err = call("finish")
		}
		if record != "" {
			emit(record)
		}
	}
	return err
}

// countRecords looks no closer, since the engines order and escape keys differently. A test compares the contents.
func countRecords(e engine, n int) (records int, err error) {
	err = processEvents(e, n, func(string) { records++ })
	return records, err
}

func geo(ip string) string { return []string{"SE", "DE", "JP"}[len(ip)%3] }

func lbmPipeline() (pipeline, error) {
	in := lisp.New(lisp.Options{Wide: true, FS: os.DirFS("../pipeline/scripts")})
	err := errors.Join(in.Use(json.Extension(), text.Extension(), regexp.Extension(), lisptime.Extension()), in.Register("geo", geo))
	if err == nil {
		_, err = in.Eval(context.Background(), `(load "main.lisp")`)
	}
	return func(function string, line ...string) (record string, err error) {
		var v lisp.Value
		if line == nil {
			v, err = in.Call(context.Background(), function)
		} else {
			v, err = in.Call(context.Background(), function, line[0])
		}
		record, _ = v.Text()
		return record, err
	}, err
}
