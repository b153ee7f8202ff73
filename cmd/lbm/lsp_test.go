package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/sourcegraph/jsonrpc2"

	"github.com/lbm-go/lbm/cmd/internal/clitest"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/editor"
)

type object = map[string]any

// A languageClient talks to lbm -lsp, and gives its answers as JSON.
type languageClient struct {
	clitest.Folder
	in  io.Writer
	out *bufio.Reader
}

func startLanguageServer(tb testing.TB, content files, flags ...string) languageClient {
	f := clitest.NewFolder(tb, content)
	cmd := f.Command(append(flags, "-lsp")...)
	in, err := cmd.StdinPipe()
	f.Must(err)
	out, err := cmd.StdoutPipe()
	f.Must(err)
	f.Must(cmd.Start())
	tb.Cleanup(func() {
		in.Close()
		io.Copy(io.Discard, out)
		f.Must(cmd.Wait())
	})
	c := languageClient{f, in, bufio.NewReader(out)}
	c.Contains(c.ask("initialize", object{"rootUri": c.uri("")}), "renameProvider")
	return c
}

func (c languageClient) uri(name string) string {
	return (&url.URL{Scheme: "file", Path: c.Path(name)}).String()
}

// await returns the next message that has some text, with the folder left out of its URIs.
func (c languageClient) await(text string) string {
	for {
		var message json.RawMessage
		c.Must(jsonrpc2.VSCodeObjectCodec{}.ReadObject(c.out, &message))
		if answer := strings.ReplaceAll(string(message), c.uri("")+"/", ""); strings.Contains(answer, text) {
			return answer
		}
	}
}

func (c languageClient) ask(method string, params object) string {
	c.Must(jsonrpc2.VSCodeObjectCodec{}.WriteObject(c.in, object{"id": 1, "method": method, "params": params}))
	return c.await(`"id":1`)
}

// open returns the diagnostics.
func (c languageClient) open(name, text string) string {
	c.Must(jsonrpc2.VSCodeObjectCodec{}.WriteObject(c.in, object{"method": "textDocument/didOpen", "params": object{"textDocument": object{"uri": c.uri(name), "text": text}}}))
	return c.await(`"uri":"` + name + `","diagnostics"`)
}

func (c languageClient) insert(name string, line, character int, text string) string {
	at := object{"line": line, "character": character}
	params := object{"textDocument": object{"uri": c.uri(name)}, "contentChanges": []object{{"range": object{"start": at, "end": at}, "text": text}}}
	c.Must(jsonrpc2.VSCodeObjectCodec{}.WriteObject(c.in, object{"method": "textDocument/didChange", "params": params}))
	return c.await(`"uri":"` + name + `","diagnostics"`)
}

func (c languageClient) at(method, name string, line, character int) string {
	at := object{"line": line, "character": character}
	return c.ask("textDocument/"+method, object{
		"textDocument": object{"uri": c.uri(name)}, "position": at, "range": object{"start": at, "end": at}, "newName": "fresh", "context": object{},
	})
}

func span(line, from, to int) string {
	return fmt.Sprintf(`{"start":{"line":%d,"character":%d},"end":{"line":%[1]d,"character":%[3]d}}`, line, from, to)
}

const (
	mainScript = "; lbm: -device vesc\n(import \"lib/util.lisp\" 'util)\n(read-eval-program util)\n(def top 5)\n(print \"😀\" (limit 9))\n"
	utilScript = "; Keeps x low.\r\n(defun limit (x) (if (> x top) top x))\r\n"
)

func TestLanguageServerFindsTheProgram(t *testing.T) {
	c := startLanguageServer(t, files{"main.lisp": mainScript, "lib/util.lisp": utilScript, "main_test.lisp": "(start-script \"main.lisp\") (deftest a (expect top 5))"})
	c.Contains(c.open("lib/util.lisp", utilScript), `"diagnostics":[]`)
	c.Contains(c.insert("lib/util.lisp", 2, 0, `"😀" (set-curent 1)`), span(2, 6, 16), "did you mean set-current?")
	c.Contains(c.at("codeAction", "lib/util.lisp", 2, 0), span(2, 6, 16)+`,"newText":"set-current"`)
	c.Contains(c.at("definition", "lib/util.lisp", 1, 27), `"uri":"main.lisp","range":`+span(3, 5, 8))
	c.Contains(c.at("rename", "lib/util.lisp", 1, 27), span(1, 26, 29), span(3, 5, 8), `"main_test.lisp":[{"range":`+span(0, 46, 49))
	c.Contains(c.at("rename", "lib/util.lisp", 1, 19), "cannot rename")

	c.open("main.lisp", mainScript)
	c.Contains(c.at("hover", "main.lisp", 4, 14), "(limit x)", "Keeps x low.", span(4, 13, 18))
	c.Contains(c.at("references", "main.lisp", 4, 14), `[{"uri":"main.lisp","range":`+span(4, 13, 18)+"}]")
	c.Contains(c.at("definition", "main.lisp", 1, 12), `"uri":"lib/util.lisp"`)
	c.Contains(c.at("documentSymbol", "main.lisp", 0, 0), `"name":"util"`, `"name":"top"`)
	c.Contains(c.open("main_test.lisp", "(deftest a (expect 1 1))"), `"diagnostics":[]`)
	c.Contains(c.open("b.lisp", "\n(import \"none.lisp\" 'none)"), `"line":1`, "none.lisp")
}

func TestLanguageServerAnswersHalfTypedCode(t *testing.T) {
	c := startLanguageServer(t, nil, "-device", "vesc")
	c.Contains(c.open("a.lisp", "(defun f (volts) {\n    (set-current vo\n(conf-set 'l-cur\n(event-enable \n(def x \"open"), "unclosed")
	c.Contains(c.at("completion", "a.lisp", 1, 19), `[{"label":"volts"`)
	c.Contains(c.at("completion", "a.lisp", 2, 16), `"newText":"l-current-max"`)
	c.Contains(c.at("completion", "a.lisp", 3, 14), `"newText":"'event-can-sid"`)
	c.Contains(c.at("signatureHelp", "a.lisp", 1, 19), `"label":"(set-current `, `"activeParameter":0`)
	c.Contains(c.at("hover", "a.lisp", 1, 8), "(set-current ")
	c.Contains(c.at("rename", "a.lisp", 0, 11), "cannot rename")
	c.Contains(c.at("formatting", "a.lisp", 0, 0), `"result":[]`)
	c.open("b.lisp", "(f\n1)")
	c.Contains(c.at("formatting", "b.lisp", 0, 0), `"newText":"(f\n    1)\n"`)
}

func TestLanguageServerKnowsAHostAndItsModules(t *testing.T) {
	in := lisp.New(lisp.Options{Wide: true})
	in.Register("geo", func(ip string) string { return ip })
	in.Set("limit", 3)
	exported, err := editor.Export(in, map[string]string{"geo": "The country of an address."})
	const rule = "(use \"units.lisp\" 'u)\n(geo (u/km limit) 2)\n(goe 1)"
	c := startLanguageServer(t, files{editor.HostFile: string(exported), "rules/units.lisp": "(defun km (m) (/ m 1e3))"})
	c.Must(err)
	c.Contains(c.open("rules/a.lisp", rule), span(1, 1, 4), "did you mean geo?")
	c.Contains(c.at("hover", "rules/a.lisp", 1, 2), "The country")
	c.Contains(c.at("completion", "rules/a.lisp", 1, 8), `"label":"u/km"`)
	c.Contains(c.at("rename", "rules/a.lisp", 1, 8), span(1, 8, 10), span(0, 7, 9))
}

func TestServersSurviveBadInput(t *testing.T) {
	c := startLanguageServer(t, nil)
	io.WriteString(c.in, "Content-Length: 5\r\n\r\n{nope junk")
	c.Contains(c.ask("no/method", nil), "-32601")
	c.Contains(c.ask("textDocument/hover", object{"position": 5}), "-32602")
	c.Contains(c.at("hover", "closed.lisp", 0, 0), "not open")
	c.Contains(c.open("full.lisp", strings.Repeat(" ", 4<<20)), `"diagnostics":[]`)
	c.Contains(c.open("huge.lisp", strings.Repeat(" ", 4<<20+1)), "larger than")
	c.Contains(c.open("deep.lisp", strings.Repeat("(", 100_000)), "nest deeper")
	c.Contains(c.at("hover", "deep.lisp", 99, 99), `"result":null`)
	c.Contains(c.open("run.lisp", "(import \"/dev/zero\" 'z) (fwrite (fopen \"ran\" \"w\") \"x\") (loopwhile t 1)"), "/dev/zero")
	_, err := os.Stat(c.Path("ran"))
	c.Equal(os.IsNotExist(err), true)

	r := c.Pipe("Content-Length: x\r\n\r\nContent-Length: 2\r\n\r\n[]Content-Length: 32\r\n\r\n{\"seq\":7,\"command\":\"initialize\"}", "-dap")
	c.Contains(r.Stdout, "cannot read a message", `"success":false`, `"request_seq":7,"success":true`)
}

func TestNeovimRenamesAndFixes(t *testing.T) {
	if _, err := exec.LookPath("nvim"); err != nil && os.Getenv("CI") != "true" {
		t.Skip("nvim is not installed")
	}
	driver, err := os.ReadFile("../../testdata/neovim.lua")
	f := newFolder(t, files{"main.lisp": mainScript + "(print \"😀\" (get-vim))\n", "lib/util.lisp": utilScript, "driver.lua": string(driver)})
	f.Must(err)
	lbm := f.Command()
	nvim := exec.CommandContext(t.Context(), "nvim", "--headless", "--clean", "-n", "main.lisp", "-c", "luafile driver.lua", "-c", "qa!")
	nvim.Dir, nvim.Env = lbm.Dir, append(lbm.Environ(), "LBM="+lbm.Path, "HOME="+t.TempDir())
	said, err := nvim.CombinedOutput()
	f.Must(err)
	for name, want := range map[string]string{"main.lisp": "\"😀\" (cap 9))\n(print \"😀\" (get-vin))", "lib/util.lisp": "(defun cap (x)"} {
		if text, _ := os.ReadFile(f.Path(name)); !strings.Contains(string(text), want) {
			t.Errorf("%s is\n%s\nand Neovim has said %s", name, text, said)
		}
	}
}

// BenchmarkEdit times a keystroke in a program of 5,000 lines, up to its warnings and its completions.
func BenchmarkEdit(b *testing.B) {
	var text strings.Builder
	for i := range 1000 {
		fmt.Fprintf(&text, "(defun step-%d (volts amps) { ; one of many\n    (var power (* volts amps (get-duty)))\n    (if (> power 250.0)\n"+
			"        (set-current (step-%d (- volts 1) amps)))\n})\n", i, i/2)
	}
	c := startLanguageServer(b, nil, "-device", "vesc")
	c.open("a.lisp", text.String()+"(get-vi")
	for b.Loop() {
		c.insert("a.lisp", 2500, 0, " ")
		c.Contains(c.at("completion", "a.lisp", 5000, 7), "get-vin")
	}
}
