package main

import (
	"io"
	"net"
	"os"
	"strings"
	"testing"

	"github.com/creack/pty"
)

func TestConnectUploadsWithCare(t *testing.T) {
	f := newFolder(t, files{
		"good.lisp": `(import "lib.lisp" 'lib) (read-eval-program lib) (puts "up")`, "lib.lisp": "(def level 3)",
		"bad.lisp": "(def level 4) (get-duty-abs)", "broken.lisp": "(def level 5) {",
	})
	address := f.serving(t, "-device", "vesc@6.06", "-listen", "0")
	f.Contains(address, "127.0.0.1:")
	connect := func(args ...string) result { return f.Run(append([]string{"-connect", address}, args...)...) }

	r := connect("-upload", "good.lisp", "-minify", "-follow", "-for", "0.5s")
	f.Contains(r.Stderr, `verified and started on the motor controller "60", firmware 6.06`)
	f.Equal([]any{r.Code, r.Stdout}, []any{0, "up\n"})
	f.failed(connect("-upload", "bad.lisp"), 1, "vesc@6.06 has no get-duty-abs", "-force", "the device is as it was")
	f.failed(connect("-upload", "broken.lisp", "-force"), 1, "broken.lisp:1:", "the device is as it was")

	f.Equal(connect("-read", "back.vesc", "-erase").Code, 0)
	f.failed(connect("-start"), 1, "no valid script")
	f.Equal(connect("-upload", "back.vesc", "-watch", "level", "-csv", "a.csv", "-for", "0.4s").Code, 0)
	table, err := os.ReadFile(f.Path("a.csv"))
	f.Must(err)
	f.Contains(string(table), "seconds,level\n", ",3\n")
	f.Contains(f.Pipe("(+ level\n1)\n:doc get-vin\n", "-connect", address).Stdout, "4\n", "battery voltage")
}

func TestConnectOverASerialPort(t *testing.T) {
	f := newFolder(t, smallRig)
	conn, err := net.Dial("tcp", f.serving(t, "-rig", "rig.lisp", "-quiet-traps", "-listen", "0"))
	f.Must(err)
	defer conn.Close()
	far, port, err := pty.Open()
	f.Must(err)
	defer port.Close()
	defer far.Close()
	go func() {
		io.CopyN(conn, far, 1)
		far.WriteString("\x02\x07\x87\x1b[2Jhi\xf6\xb7\x03") // a print that would clear the terminal
		go io.Copy(far, conn)
		io.Copy(conn, far)
	}()
	r := f.Run("-connect", port.Name(), "-list-can", "-can", "2", "-e", "(sysinfo 'hw-type)")
	f.Contains(r.Stdout, " 10  ", "hw-express\n", "[2Jhi")
	f.Equal(strings.Contains(r.Stdout, "\x1b"), false)
	f.failed(f.Run("-connect", f.Path("no-such-port")), 1, "cannot open")
}
