//go:build unix

package main

import (
	"fmt"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"syscall"
	"testing"

	"github.com/creack/pty"
	"github.com/lbm-go/lbm/cmd/lbm/internal/lineedit"
)

const (
	ctrlA, ctrlC, ctrlD, ctrlE, ctrlG, ctrlK = "\x01", "\x03", "\x04", "\x05", "\a", "\v"
	ctrlR, ctrlT, ctrlU, ctrlW, ctrlY, ctrlZ = "\x12", "\x14", "\x15", "\x17", "\x19", "\x1a"
	ctrlBackslash, backspace                 = "\x1c", "\x7f"
	up, down, left, del                      = "\x1b[A", "\x1b[B", "\x1b[D", "\x1b[3~"
	pasteStart, pasteEnd                     = "\x1b[200~", "\x1b[201~"
)

func TestTyping(t *testing.T) {
	s := newFolder(t, nil).sit()
	s.press("(+ 1\r", "# (+ 1\n.")
	s.press("2)\r", "# (+ 1\n. 2)\n> 3\n#")
	s.press("(list 1\r2"+ctrlC, ". 2^C\n#")
	s.press("4\r", "# 4\n> 4\n#")
	s.press(ctrlD, "")
	s.leaves(0)
}

func TestEditingKeys(t *testing.T) {
	s := newFolder(t, nil).sit()
	s.press(del+"\x00\x0f\x1b[15~\x1b\r1\r", "#\n# 1\n> 1\n#")
	s.press("x+ 1\x1b[1~"+del+"(\x1b[4~)\r", "# (+ 1)\n> 1\n#")
	s.press("(list some-name \x17)\r", "# (list )\n> nil\n#")
	s.press("gone5"+left+"\x17\r", "# 5\n> 5\n#")
	s.press("67"+left+ctrlD+"\r", "# 6\n> 6\n#")
}

func TestTranspose(t *testing.T) {
	s := newFolder(t, nil).sit()
	s.press(ctrlT+"1"+ctrlT+"2\r", "# 12\n> 12\n#")
	s.press("123"+ctrlT+ctrlA+ctrlT+"\r", "# 132\n> 132\n#")
	s.press("123"+left+left+ctrlT+"0\r", "# 2103\n> 2103\n#")
}

func TestYank(t *testing.T) {
	s := newFolder(t, nil).sit()
	s.press("old"+ctrlU+"(list 'a-b"+ctrlW+ctrlY+" '"+ctrlY+")\r", "> (a-b a-b)\n#")
	s.press("1 2 3"+ctrlW+ctrlW+"\r(list "+ctrlY+")\r", "> (2 3)\n#")
	s.press("(+ 4 5)"+left+left+ctrlK+ctrlU+ctrlY+ctrlK+"\r"+ctrlY+"\r", "> 9\n# (+ 4 5)\n> 9\n#")
}

func TestSearch(t *testing.T) {
	s := newFolder(t, nil).sit()
	s.press("'(red one)\r'(red two)\r'(blue)\r", "> (blue)\n#")
	s.press(ctrlR+pasteStart+"red"+pasteEnd, "# '(red two)\nbck-i-search: red")
	s.press(" o", "# '(red one)\nbck-i-search: red o")
	s.press("x", "# '(red one)\nfailing bck-i-search: red ox")
	s.press(backspace+backspace, "# '(red two)\nbck-i-search: red")
	s.press(ctrlR+ctrlE+" 7\r", "# '(red one) 7\n> 7\n#")
	s.press("8"+ctrlR+"blue"+ctrlG+up+down+"\r", "# 8\n> 8\n#")
}

func TestCursorPassesWideCharacters(t *testing.T) {
	s := newFolder(t, nil).sit()
	s.press(pasteStart+"\"\t🚀，e\u0301\""+pasteEnd, "e\u0301\"")
	for _, column := range []int{12, 11, 9, 7, 3, 2} {
		s.press(left, "")
		s.awaitCursor(column)
	}
}

func TestWrappedRowsAreNotRepeated(t *testing.T) {
	f := newFolder(t, nil)
	s := f.onTerminal(f.Command(), 10)
	s.await("#")
	s.press(`"🚀，🚀，🚀，🚀，🚀"`+ctrlA+"1 "+ctrlE+" 2", "leave\n.\n"+`# 1 "🚀，`+"\n🚀，🚀，🚀\n"+`，🚀" 2`)
	s.press(ctrlU+"12345678", "leave\n.\n# 12345678")
	s.awaitCursor(0)
	s.press(backspace+"\r", "leave\n.\n# 1234567\n> 1234567\n#")

	tall := strings.Repeat("0 ", 200)
	s.press(tall+ctrlA+ctrlE+ctrlA+ctrlK+"5\r", "> 1234567\n# 5\n> 5\n#")
}

// No key ends the REPL, but for those that are meant to: Ctrl-D on an empty line, Ctrl-Z and Ctrl-\.
func TestRandomKeys(t *testing.T) {
	keys := []string{
		up, down, left, del, backspace, pasteStart, pasteEnd, "\x1b[C", "\x1bb", "\x1bf", "\x1bd", "\x1b\x7f", "\x1b[",
		"a", "1", " ", "(", ")", `"`, "é", "\u0301", "\u202e", "日", "🚀", "👍🏽", "\xff", "\xe2", pasteEnd + ctrlG + "1" + ctrlD,
	}
	for c := range rune(' ') {
		if !strings.ContainsRune(ctrlD+ctrlZ+ctrlBackslash, c) {
			keys = append(keys, string(c))
		}
	}
	f := newFolder(t, nil)
	for seed, width := range []uint16{3, 11, 80} {
		random := rand.New(rand.NewPCG(uint64(seed), 0))
		s := f.onTerminal(f.Command(), width)
		s.await("#")
		var typed strings.Builder
		for range 3000 {
			typed.WriteString(keys[random.IntN(len(keys))])
		}
		s.press(typed.String()+ctrlC+ctrlC+"(exit 7)\r", "")
		s.leaves(7)
	}
}

func TestCtrlCKeepsDefinitions(t *testing.T) {
	s := newFolder(t, files{"spin.lisp": "(define a 1) (print 'spinning) (loopwhile t 1)"}).sit()
	s.press("(define n 5)\r{(print 'on) (loopwhile t (trap (sleep 1)))}\r", "\non")
	s.press("(define n 6)\r"+ctrlC, "^\n#")
	s.press("n\r", "> 5\n#")
	s.press("(loopwhile t 1)\r"+ctrlC, "| (loopwhile t 1)\n    | ^\n#")
	s.press("{(print 'on) (sleep 100)}\r", "\non")
	s.Must(s.cmd.Process.Signal(os.Interrupt))
	s.await("^\n#")
	s.Equal(strings.Count(s.text(), ": interrupted\n"), 3)

	s = s.onTerminal(s.Command("-i", "spin.lisp"), 80)
	s.await("spinning")
	s.press(ctrlC, "#")
	s.press("a\r", "> 1\n#")
}

func TestPasting(t *testing.T) {
	const code = "(defun f (x)\r\n\t(list\tx \"a\tb\"))\r\n(f\t1)\r\n"
	const want = "# (defun f (x)\n.     (list    x \"a    b\"))\n> (closure (x) (list x \"a\\tb\") nil)\n# (f    1)\n> (1 \"a\\tb\")\n#"
	f := newFolder(t, nil)
	f.sit().press(code, want)

	s := f.sit()
	s.press(pasteStart+code+"(+ 1\t", want+" (+ 1")
	s.press("2)"+pasteEnd+"\r", "# (+ 1    2)\n> 3\n#")

	array := "(buflen [" + strings.Repeat("255 ", 3000) + "])\r"
	s = f.onTerminal(f.Command(), 20000)
	s.await("#")
	s.press("(sleep 0.1)\r"+array, "> 3000\n#")
	if size := len(s.raw()); size > 100*len(array) {
		t.Errorf("drawing a line of %d bytes took %d", len(array), size)
	}
}

func TestCompletion(t *testing.T) {
	s := newFolder(t, files{"lib/tools.lisp": "7"}).sit()
	s.press("(def speed-min 1) (def speed-max 2)\r", "> 2\n#")
	s.press("(Leng\t", "# (Length")
	s.press(ctrlU+"(+ spe\t", "# (+ speed-m")
	s.press("\t", "speed-max  speed-min\n# (+ speed-m")
	s.press("a\t", "# (+ speed-max")
	s.press(" \t", "type a little more.\n# (+ speed-max")
	s.press(ctrlU+":lo\t", "# :load")
	s.press("l\t", "# :load lib/")
	s.press("\t", "# :load lib/tools.lisp")
	s.press("\r", "> 7\n#")
}

func TestHistory(t *testing.T) {
	const file = ".local/state/lbm/history"
	f := newFolder(t, nil)
	s := f.sit()
	s.press(ctrlR+ctrlC+"(list 1 ; one\r\"a\rb\")\r", "> (1 \"a\\nb\")\n#")
	s.press("22\r22\r(list\r"+up+")\r"+ctrlD, "> (22)\n#")
	s.leaves(0)
	data, err := os.ReadFile(f.Path(file))
	f.Must(err)
	f.Equal(string(data), "(list 1 ; one\n\t\"a\n\tb\")\n22\n(list\n\t22)\n")
	f.isPrivate(file)

	f.Must(os.Chmod(f.Path(file), 0o644))
	s = f.sit()
	f.isPrivate(file)
	s.press(up+"\r", "# (list↵22)\n> (22)\n#")
	s.press(ctrlR+"ONE\r", "# (list 1 ; one↵\"a↵b\")\n> (1 \"a\\nb\")\n#")
}

func (f folder) isPrivate(name string) {
	f.Helper()
	info, err := os.Stat(f.Path(name))
	f.Must(err)
	f.Equal(info.Mode(), os.FileMode(0o600))
}

func TestHistoryIsTrimmed(t *testing.T) {
	var lines []string
	for i := range 2*lineedit.HistoryLength + 1 {
		lines = append(lines, fmt.Sprintln(i))
	}
	f := newFolder(t, files{"state/lbm/history": strings.Join(lines, "")})
	cmd := f.Command()
	cmd.Env = append(cmd.Env, "XDG_STATE_HOME="+f.Path("state"))
	s := f.onTerminal(cmd, 80)
	s.await("#")
	s.press(up, "# 2000")
	data, err := os.ReadFile(f.Path("state/lbm/history"))
	f.Must(err)
	f.Equal(string(data), strings.Join(lines[lineedit.HistoryLength+1:], ""))
	f.isPrivate("state/lbm/history")
}

func TestNoPlaceForHistory(t *testing.T) {
	s := newFolder(t, files{".local": "a file"}).sit()
	s.press("1\r"+up+"\r", "> 1\n# 1\n> 1\n#")
	s.Contains(s.text(), "history will not be saved")
}

func TestBackgroundProcesses(t *testing.T) {
	s := newFolder(t, nil).sit()
	s.press(`(defun await (file) (loopwhile (eq (car (trap (load file))) 'exit-error) (sleep 0.01)))`+"\r", "nil)\n#")
	s.press(`(spawn "w" (fn () {(await "a") (print 'hello) (await "b") (car 1)}))`+"\r", "> 2\n#")
	s.press(`(spawn (fn () {(await "c") (exit 9)}))`+"\r(+ 1\r2", "> 3\n# (+ 1\n. 2")
	s.folder.Write("a", "")
	s.await("# (+ 1\nhello\n. 2")
	s.folder.Write("b", "")
	s.await("^\n. 2")
	s.Contains(s.text(), "hello\n<repl>:2:59: process 2 (w): type_error")
	s.press(")\r(print 'half)", "> 3\n# (print 'half)")
	s.folder.Write("c", "")
	s.leaves(9)
	s.await("> 3\n# (print 'half)")
}

func TestBusyBackgroundDoesNotBreakLines(t *testing.T) {
	s := newFolder(t, nil).sit()
	s.press("(spawn (fn () (loopwhile t {(print 'tick) (sleep 0.0005)})))\r"+strings.Repeat("(sleep 0.001)\r", 50)+":reset\r", "gone.\n#")
	for _, line := range strings.Split(s.text(), "\n")[3:] {
		if !strings.Contains("|tick|# (sleep 0.001)|> t|# :reset|All processes and definitions are gone.|#|", "|"+line+"|") {
			t.Errorf("broken line %q", line)
		}
	}
}

func TestColour(t *testing.T) {
	f := newFolder(t, nil)
	for setting, want := range map[string]bool{"NO_COLOR=": true, "NO_COLOR=1": false, "TERM=dumb": false} {
		cmd := f.Command()
		cmd.Env = append(cmd.Env, setting)
		s := f.onTerminal(cmd, 80)
		s.await("#")
		s.press("oops\r", "^\n#")
		f.Equal(regexp.MustCompile(`\x1b\[[0-9;]*m`).MatchString(s.raw()), want)
	}
}

func TestNoEditorUnlessOutputIsATerminal(t *testing.T) {
	f := newFolder(t, nil)
	keyboard, tty, err := pty.Open()
	f.Must(err)
	defer keyboard.Close()
	defer tty.Close()
	keyboard.WriteString("(+ 1 2)\n" + ctrlD)
	cmd := f.Command()
	cmd.Stdin = tty
	f.Equal(f.Finish(cmd), result{Stdout: "# > 3\n# \n"})
}

func TestTerminalWithNoWidth(t *testing.T) {
	f := newFolder(t, nil)
	s := f.onTerminal(f.Command(), 0)
	s.await("#")
	s.press("(+ 1)"+left+" 2\r", "# (+ 1 2)\n> 3\n#")
}

func TestEveryWayOutRestoresTheTerminal(t *testing.T) {
	f := newFolder(t, nil)
	f.Must(syscall.Mkfifo(f.Path("fifo"), 0o600))
	for keys, code := range map[string]int{":quit\r": 0, "(exit 4)\r": 4, "(list\r" + ctrlD: 0, ":load fifo\r" + ctrlBackslash: 131} {
		s := f.sit()
		s.press(keys, "")
		s.leaves(code)
	}
	s := f.sit()
	s.Must(s.cmd.Process.Signal(syscall.SIGTERM))
	s.leaves(-1)
}

func TestCtrlZStopsOnlyTheJob(t *testing.T) {
	f := newFolder(t, nil)
	s := f.onTerminal(f.inShell(`trap 'echo signalled' TSTP; set -m; "$0"; echo stopped; read line; fg >/dev/null`), 80)
	s.await("#")
	s.press("(+ 1"+ctrlZ, "stopped")
	s.press("\r", "# (+ 1")
	s.press(" 2)\r", "# (+ 1 2)\n> 3\n#")
	s.press(ctrlD, "")
	s.leaves(0)
	f.Equal(strings.Contains(s.text(), "signalled"), false)
}

func TestHugeInputIsNotRemembered(t *testing.T) {
	f := newFolder(t, nil)
	s := f.onTerminal(f.Command(), 20000)
	s.await("#")
	kept := "1;" + strings.Repeat("x", lineedit.LongestEntry-2)
	s.press(kept+"\r"+kept+"x\r2\r", "> 2\n#")
	data, err := os.ReadFile(f.Path(".local/state/lbm/history"))
	f.Must(err)
	f.Equal(string(data), kept+"\n2\n")
}
