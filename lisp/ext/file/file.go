// Package file gives scripts the file functions of LispBM's REPL: f-open, load-file, f-ls and the rest.
//
// [Extension] confines them to one folder. [Unconfined] is for a command that runs its user's own scripts.
// Each interpreter has its own open files and current folder, and Reset closes the files.
package file

import (
	"os"

	"github.com/lbm-go/lbm/lisp"
)

// Extension returns the file functions for the tree under root, which scripts see as "/".
// They can read, write and remove all that is in it, and nothing else. With a nil root they find no files.
//
// The host closes root, once no script needs it. In a program built with Go 1.24, whose Root cannot rename, f-rename is an error.
func Extension(root *os.Root) *lisp.Extension { return library{confined{root}}.extension() }

// Unconfined returns the file functions for every file that the program can reach. Paths start from its working folder.
func Unconfined() *lisp.Extension { return library{wholeSystem{}}.extension() }

// A library has the functions that take a path.
type library struct{ fileSystem }

const introduction = "These are the file functions of LispBM's REPL. Under `lbm`, a path starts from the current folder. " +
	"An embedded script reaches only the `os.Root` that its host gives it, and sees that as `/`.\n\n" +
	"A function that takes a path gives nil if it fails. A write that fails is an `eval_error`. Writes are not buffered. " +
	"Only regular files can be opened, since a pipe or a device could block for ever. " +
	"At most 256 may be open at once, and `Reset` closes them all.\n\n" +
	"Unlike LispBM's, `f-readline` gives a long line whole, `f-ls` sorts, `f-rm` removes an empty folder, " +
	"and `f-size` takes an open file. `f-write-image` is left out, as lbm has no heap image.\n\n" +
	"The examples run in a folder that holds only `a.txt`, with the text `\"one\\ntwo\\n\"`."

func (l library) extension() *lisp.Extension {
	return &lisp.Extension{Name: "file", Doc: introduction, ArityError: "type_error", Functions: []lisp.Function{
		{
			Form: "(f-open path mode)",
			Doc: "Opens a file and gives its handle, or nil. The mode is as in C: `\"r\"` reads, `\"w\"` empties and writes, " +
				"`\"a\"` appends. A `+` after it allows both reading and writing, and an `x` demands a new file.",
			Example: `(list (f-open "a.txt" "r") (f-open "none" "r")) => (File-Handle nil)`,
			Run:     l.open,
		},
		{
			Form:    "(f-close file)",
			Doc:     "Closes a file.",
			Example: `(f-close (f-open "a.txt" "r")) => t`,
			Run:     closeFile,
		},
		{
			Form:    "(load-file file)",
			Doc:     "Gives the whole of an open file with a zero byte added, or nil if it is empty.",
			Example: `(load-file (f-open "a.txt" "r")) => "one\ntwo\n"`,
			Run:     load,
		},
		{
			Form: "(f-read file size-or-bytes)",
			Doc: "Reads into a new byte array of the given size, which ends in zeros if the file ends first, and gives nil at the end. " +
				"Given a byte array, it reads into that and gives the count.",
			Example: `(f-read (f-open "a.txt" "r") 2) => [111 110]`,
			Run:     read,
		},
		{
			Form:    "(f-read-byte file)",
			Doc:     "Reads one byte, or gives nil at the end.",
			Example: `(f-read-byte (f-open "a.txt" "r")) => 111b`,
			Run:     readByte,
		},
		{
			Form:    "(f-readline file [most])",
			Doc:     "Reads a line with its newline, but no more than `most` bytes of it, or gives nil at the end.",
			Example: `(f-readline (f-open "a.txt" "r")) => "one\n"`,
			Run:     readLine,
		},
		{
			Form:    "(f-write file bytes)",
			Doc:     "Writes the whole of a byte array. For a string, that includes its zero byte.",
			Example: `{ (f-write (f-open "b" "w") "hi") (f-size "b") } => 3i32`,
			Run:     writeBytes,
		},
		{
			Form:    "(f-write-str file text)",
			Doc:     "Writes a string without its zero byte.",
			Example: `{ (f-write-str (f-open "b" "w") "hi") (f-size "b") } => 2i32`,
			Run:     writeText,
		},
		{
			Form:    "(f-write-value file value)",
			Doc:     "Writes a value as `flatten` encodes it.",
			Example: `(let ((f (f-open "b" "w+"))) { (f-write-value f '(1 2)) (unflatten (load-file f)) }) => (1 2)`,
			Source:  "(lambda (file value) (f-write file (flatten value)))",
		},
		{
			Form: "(f-seek file offset [from])",
			Doc: "Moves to an offset from `'seek-set` (the start, and the default), `'seek-cur` or `'seek-end`. " +
				"Gives nil for a place before the start.",
			Example: `(let ((f (f-open "a.txt" "r"))) { (f-seek f -4 'seek-end) (f-readline f) }) => "two\n"`,
			Run:     seek,
		},
		{
			Form:    "(f-tell file)",
			Doc:     "Gives the offset of the next read or write.",
			Example: `(f-tell (f-open "a.txt" "a")) => 8i64`,
			Run:     tell,
		},
		{
			Form:    "(f-sync file)",
			Doc:     "Waits until what was written is on the disk, and gives nil if that fails.",
			Example: `(f-sync (f-open "a.txt" "a")) => t`,
			Run:     syncFile,
		},
		{
			Form:    "(f-size path-or-file)",
			Doc:     "Gives the size of a file in bytes.",
			Example: `(f-size "a.txt") => 8i32`,
			Run:     l.size,
		},
		{
			Form:    "(f-stat path)",
			Doc:     "Gives a list of the size, and whether it is a folder.",
			Example: `(f-stat "a.txt") => (8i32 nil)`,
			Run:     l.stat,
		},
		{
			Form:    "(f-exists path)",
			Doc:     "Tells whether there is such a file or folder.",
			Example: `(f-exists "a.txt") => t`,
			Run:     l.exists,
		},
		{
			Form:    "(f-ls [path])",
			Doc:     "Gives the names in a folder, in order. The default is the current one.",
			Example: `(f-ls) => ("a.txt")`,
			Run:     l.list,
		},
		{
			Form:    "(f-list [path])",
			Doc:     "The same as `f-ls`.",
			Example: `(f-list ".") => ("a.txt")`,
			Run:     l.list,
		},
		{
			Form:    "(f-mkdir path)",
			Doc:     "Makes a folder, in one that exists.",
			Example: `(list (f-mkdir "logs") (f-mkdir "logs")) => (t nil)`,
			Run:     l.makeFolder,
		},
		{
			Form:    "(f-rm path)",
			Doc:     "Removes a file or an empty folder.",
			Example: `(list (f-rm "a.txt") (f-ls)) => (t nil)`,
			Run:     l.remove,
		},
		{
			Form:    "(f-rename old new)",
			Doc:     "Moves a file or a folder. It replaces any file at the new path.",
			Example: `{ (f-rename "a.txt" "b.txt") (f-ls) } => ("b.txt")`,
			Run:     l.rename,
		},
		{
			Form:    "(f-cd path)",
			Doc:     "Changes the folder that the paths of these functions start from. The host program and `import` are not affected.",
			Example: `{ (f-mkdir "logs") (f-cd "logs") (f-exists "../a.txt") } => t`,
			Run:     l.changeFolder,
		},
		{
			Form:    "(f-pwd)",
			Doc:     "Gives the full path of the current folder.",
			Example: `{ (f-mkdir "logs") (f-cd "logs") (f-pwd) } => "/logs"`,
			Run:     l.currentFolder,
		},
		{
			Form:    "(f-connect pins...)",
			Doc:     "Gives `t`. On a device it connects a memory card; here the files are always there.",
			Example: `(f-connect 4 5 6 7) => t`,
			Run:     always(true),
		},
		{
			Form:    "(f-connect-nand pins...)",
			Doc:     "Gives `t`, as `f-connect` does.",
			Example: `(f-connect-nand 4 5 6 7) => t`,
			Run:     always(true),
		},
		{
			Form:    "(f-disconnect)",
			Doc:     "Gives `t`, as `f-connect` does.",
			Example: `(f-disconnect) => t`,
			Run:     always(true),
		},
		{
			Form:    "(f-fatinfo)",
			Doc:     "Gives nil, as in LispBM's REPL. On a device it tells the free space of the memory card.",
			Example: `(f-fatinfo) => nil`,
			Run:     always(false),
		},
	}}
}

func always(answer bool) func(lisp.Call) lisp.Value {
	return func(lisp.Call) lisp.Value { return lisp.Bool(answer) }
}
