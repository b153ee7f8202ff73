// Embed is a vending machine whose rules are a Lisp script, which runs from an embedded blob.
// It shows host functions, events, limits, and recovery by reset; machine.go has all of those.
//
// Each line of input is something that happens to the machine:
//
//	coin 50
//	press tea
//	cancel
//	service (def prices '((tea . 10)))
//
// For a tour, run
//
//	go run . < day.txt
package main

import (
	"bufio"
	"fmt"
	"io"
	"log"
	"os"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/lisp"
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("embed: ")
	if err := run(os.Stdin, os.Stdout); err != nil {
		log.Fatal(err)
	}
}

func run(stdin io.Reader, stdout io.Writer) error {
	m, err := newMachine(stdout)
	if err != nil {
		return err
	}
	lines := bufio.NewScanner(stdin)
	for lines.Scan() {
		if err := obey(m, strings.TrimSpace(lines.Text())); err != nil {
			return err
		}
	}
	return lines.Err()
}

// obey acts on a line of input. One that starts with # is a caption, and is shown as it is.
func obey(m *machine, line string) error {
	command, argument, _ := strings.Cut(line, " ")
	cents, _ := strconv.Atoi(argument)
	switch {
	case command == "coin" && 1 <= cents && cents <= 200:
		m.credit += cents
		return m.event([]any{lisp.Symbol("coin"), m.credit})
	case command == "press" && argument != "":
		return m.event([]lisp.Symbol{"press", lisp.Symbol(argument)})
	case line == "cancel":
		return m.event(lisp.Symbol("cancel"))
	case command == "service":
		return m.service(argument)
	case line == "" || line[0] == '#':
		fmt.Fprintln(m.out, line)
	default:
		fmt.Fprintf(m.out, "%q is none of: coin 1..200, press ITEM, cancel, service LISP\n", line)
	}
	return nil
}
