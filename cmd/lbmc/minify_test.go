package main

import (
	"bytes"
	"os"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/minify"
)

func newLongNamesFolder(t *testing.T) folder {
	return newFolder(t, files{
		"main.lisp": `(import "lib.lisp" 'lib) (read-eval-program lib)
			(defun triple (amount) (+ amount (double amount)))
			(defun shown (amount) (triple amount))
			(print (shown 5))`,
		"lib.lisp": "(defun double (operand) (* 2 operand))",
		"ui.qml":   `Button { onClicked: send("(shown 1)") }`,
	})
}

// printedBy runs a file, with or without the others in the folder.
func (f folder) printedBy(name string, withFolder bool) string {
	f.Helper()
	var printed bytes.Buffer
	opts := lisp.Options{Stdout: &printed, Packages: vesc.Store{}}
	if withFolder {
		opts.FS = os.DirFS(f.Dir)
	}
	_, err := lisp.New(opts).Load(f.Context(), name, strings.NewReader(f.read(name)))
	f.Must(err)
	return printed.String()
}

// leftIn returns those of the long names that are in text.
func leftIn(text string) string {
	var left []string
	for _, name := range []string{"amount", "operand", "double", "triple", "shown"} {
		if strings.Contains(text, name) {
			left = append(left, name)
		}
	}
	return strings.Join(left, " ")
}

func TestMinifiedBlobsRunAlone(t *testing.T) {
	f := newLongNamesFolder(t)
	for _, codec := range []string{"lbmz", "vesc", "vescpkg"} {
		f.ok("main.lisp", "-codec", codec, "-minify=all")
		f.Equal(f.printedBy("main."+codec, false), "15\n")
		f.Equal(leftIn(f.ok("-d", "main."+codec)), "")
	}
	f.Equal(leftIn(f.ok("-i", "main.lisp", "-codec", "vesc", "-minify")), "double triple shown")
	kept := f.ok("-i", "main.lisp", "-codec", "vesc", "-minify=all", "-keep", "Triple,operand", "-keep", "shown")
	f.Equal(leftIn(kept), "operand triple shown")
	f.Contains(f.Run("main.lisp", "-minify=all", "-keep", "tripel").Stderr, "warning: -keep tripel: ")
	f.ok("main.lisp", "-codec", "vescpkg", "-minify=all", "-pkg-qml", "ui.qml")
	f.Equal(leftIn(f.ok("-d", "main.vescpkg")), "shown")
}

func TestMinifiedTextStillSuitsItsImports(t *testing.T) {
	f := newLongNamesFolder(t)
	f.ok("main.lisp", "-codec", "plain", "-minify=all")
	text := f.read("main.min.lisp")
	f.Equal(leftIn(text), "double")
	f.Contains("\n"+text, "\n(import \"lib.lisp\" 'lib)\n")
	f.Equal(f.printedBy("main.min.lisp", true), "15\n")

	for _, codec := range []string{"gzip", "classic66"} {
		f.ok("-codec", codec, "main.lisp", "-minify=all", "-o", "packed")
		f.ok("-d", "-codec", codec, "packed", "-o", "text")
		f.Equal(leftIn(f.read("text")), "double")
		f.Equal(f.printedBy("text", true), "15\n")
	}
	f.Contains(f.Run("main.lisp", "-minify=all", "-bundle=false", "-v").Stderr, "main.lisp:1:", ": note: ")
	f.Equal(f.printedBy("main.lbmz", true), "15\n")
}

func TestMap(t *testing.T) {
	f := newLongNamesFolder(t)
	f.ok("main.lisp", "-minify=all", "-map", "main.map")
	text := f.read("main.map")
	f.Equal(leftIn(text), "amount operand double triple shown")
	f.Must(new(minify.Map).UnmarshalText([]byte(text)))

	f.failed(f.Run("main.lisp", "-minify", "-map", "main.map", "-max-size", "1"), "over -max-size")
	f.Equal(f.read("main.map"), text)
	f.failed(f.Run("main.lisp", "-minify", "-map", "lib.lisp"), "will not overwrite the import")
	f.failed(f.Run("main.lisp", "-minify", "-map", "./new", "-o", "new"), "cannot be one file")
}

func TestPruneServesEveryCodec(t *testing.T) {
	f := newLongNamesFolder(t)
	f.Write("p.lisp", "(defun unused () 1)\n(defun spared () 2)\n(def shown 15)\n(print shown)")
	for _, codec := range []string{"lbmz", "vesc", "vescpkg", "classic66", "classic64", "gzip", "plain"} {
		f.Contains(f.Run("p.lisp", "-prune", "-keep", "spared", "-v", "-codec", codec, "-o", "packed").Stderr, "p.lisp:1:1: note: removed unused")
		f.ok("-d", "-codec", codec, "packed", "-o", "text")
		f.Equal([]any{strings.Contains(f.read("text"), "unused"), strings.Contains(f.read("text"), "spared"), f.printedBy("text", true)}, []any{false, true, "15\n"})
	}
	f.Write("p.lisp", "(defun for-the-page () 1)\n(recv ((event-data-rx . (? code)) (eval (read code))))")
	f.Contains(f.Run("p.lisp", "-prune").Stderr, "warning: code from outside")
}

func TestPruneKeepsAScriptsValueExceptForAVESC(t *testing.T) {
	f := newLongNamesFolder(t)
	f.Write("p.lisp", "(print 15)\n(defun final () 1)")
	for codec, stays := range map[string]bool{"lbmz": true, "plain": true, "vesc": false, "vescpkg": false} {
		f.ok("p.lisp", "-prune", "-codec", codec, "-o", "packed")
		f.ok("-d", "-codec", codec, "packed", "-o", "text")
		f.Equal([]any{codec, strings.Contains(f.read("text"), "final"), f.printedBy("text", true)}, []any{codec, stays, "15\n"})
	}
}
