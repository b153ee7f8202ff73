package main

import (
	"embed"
	"io"
	"path"
	"regexp"
	"slices"
	"strconv"
)

// Each source sets the variable size near its top, and prints one number.
//
//go:embed programs
var sources embed.FS

// A suite is the programs of one table.
type suite struct {
	title    string
	programs []program
}

// A program is one task, written for several engines. At full size each prints answer.
type program struct {
	name, answer string
	versions     []version
}

type version struct {
	engine string
	run    func(stdout io.Writer) error
}

func (p program) runsOn(engine string) bool {
	return slices.ContainsFunc(p.versions, func(v version) bool { return v.engine == engine })
}

// A scale gives the size at which to run a program.
type scale func(full int) int

func fullSize(full int) int { return full }

func suites(engines []engine, size scale) []suite {
	those := func(has func(engine) bool) []engine {
		return slices.DeleteFunc(slices.Clone(engines), func(e engine) bool { return !has(e) })
	}
	hosts, embedders := those(func(e engine) bool { return e.host != nil }), those(func(e engine) bool { return e.embedder != nil })
	scorers, coders := those(func(e engine) bool { return e.rules != nil }), those(func(e engine) bool { return e.name == lbm || e.name == goJSON })
	return []suite{
		{"Program", []program{
			script(engines, size, "assoc", "2690000"),
			script(engines, size, "closures", "999937"),
			script(engines, size, "crc", "823303"),
			script(engines, size, "exits", "479451"),
			script(engines, size, "fib", "2178309"),
			script(engines, size, "lists", "497628"),
			script(engines, size, "macros", "125000"),
			script(engines, size, "match", "269400"),
			script(engines, size, "messages", "500000"),
			script(engines, size, "packets", "75996"),
			script(engines, size, "pid", "25"),
			script(engines, size, "sieve", "205320"),
			script(engines, size, "strings", "709907"),
			script(engines, size, "structs", "332006"),
			script(engines, size, "tak", "18"),
			script(engines, size, "trig", "21076390"),
		}},
		{"Tables", []program{
			script(engines, size, "tables/cache", "851993"),
			script(engines, size, "tables/graph", "3036580"),
			script(engines, size, "tables/records", "6928261"),
			script(engines, size, "tables/words", "90016"),
		}},
		{"Text and bytes", []program{
			script(engines, size, "text/join", "733165"),
			script(engines, size, "text/frames", "906519"),
		}},
		{"JSON", []program{
			goLoop(coders, size(100), "json-decode", "113100", decodeOrders),
			goLoop(coders, size(100), "json-encode", "12135400", encodeOrders),
		}},
		{"Embedding", []program{
			goLoop(hosts, size(2000), "start", "6000", func(e engine, n int) (int, error) { return e.host.start(n) }),
			goLoop(hosts, size(2_000_000), "call-script", "6000000", func(e engine, n int) (int, error) { return e.host.callScript(n) }),
			script(hosts, size, "host/call-go", "6000000"),
			script(hosts, size, "host/call-go-ints", "6000000"),
			script(hosts, size, "host/callbacks", "75009"),
		}},
		{"Application", []program{
			goLoop(those(func(e engine) bool { return e.pipeline != nil }), size(30_000), "pipeline", "19111", countRecords),
			goLoop(scorers, size(10_000), "rules-pooled", "1610507747", serveRules(false)),
			goLoop(scorers, size(5000), "rules-fresh", "188203541", serveRules(true)),
			goLoop(embedders, size(250), "game-tick", "1215429", playGame),
			goLoop(embedders, size(1_000_000), "one-key", "497549500", lookUpPrices),
			script(hosts, size, "host/call-go-strings", "500000"),
			script(hosts, size, "host/call-go-pointers", "6000000"),
		}},
	}
}

// script returns the program whose sources are programs/NAME.*, for the engines that have one.
func script(engines []engine, size scale, name, answer string) program {
	p := program{name: path.Base(name), answer: answer}
	for _, e := range engines {
		for _, suffix := range e.suffixes {
			if text, err := sources.ReadFile("programs/" + name + suffix); err == nil {
				source := resize(string(text), size)
				p.versions = append(p.versions, version{e.name, func(w io.Writer) error { return e.run(source, w) }})
				break
			}
		}
	}
	return p
}

var sizeSetting = regexp.MustCompile(`\bsize (?::?= )?(\d+)`)

// resize returns source with its size scaled.
func resize(source string, size scale) string {
	at := sizeSetting.FindStringSubmatchIndex(source)
	full, _ := strconv.Atoi(source[at[2]:at[3]])
	return source[:at[2]] + strconv.Itoa(size(full)) + source[at[3]:]
}

// goLoop returns a program whose loop, of n passes, is in Go.
func goLoop(hosts []engine, n int, name, answer string, loop func(engine, int) (int, error)) program {
	p := program{name: name, answer: answer}
	for _, e := range hosts {
		p.versions = append(p.versions, version{e.name, func(w io.Writer) error {
			total, err := loop(e, n)
			if err == nil {
				_, err = io.WriteString(w, strconv.Itoa(total))
			}
			return err
		}})
	}
	return p
}
