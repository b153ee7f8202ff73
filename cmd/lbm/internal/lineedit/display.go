package lineedit

import (
	"io"
	"strconv"
	"strings"
)

const (
	bell       = "\a"
	eraseBelow = "\x1b[J"
)

// move returns the escapes that put the cursor some rows up, and in a column.
func move(up, column int) string {
	escapes := "\r"
	if up > 0 {
		escapes += "\x1b[" + strconv.Itoa(up) + "A"
	}
	if column > 0 {
		escapes += "\x1b[" + strconv.Itoa(column) + "C"
	}
	return escapes
}

// A view is what the editor shows: a line, and perhaps a status below it.
type view struct {
	line
	status string
}

// A size is that of the screen, in cells.
type size struct{ width, height int }

// A display keeps a view on the screen.
type display struct {
	out  io.Writer
	size func() size

	shown      view
	drawn      string // the bytes that drew it, or "" if nothing is on the screen
	cursorMove string // those that then put the cursor in its place
}

func (d *display) write(text string) { io.WriteString(d.out, text) }

// show draws v in place of the last view.
func (d *display) show(v view) {
	l := layOut(v, d.size())
	d.draw(strings.Join(l.rows, ""), l.cursorMove())
	d.shown = v
}

// draw writes only the end of text if the rest is on the screen already, as it is while the user types on.
func (d *display) draw(text, cursorMove string) {
	change, extends := strings.CutPrefix(text, d.drawn)
	if !extends || d.cursorMove != "" {
		change = d.erasure() + text
	}
	d.write(change + cursorMove)
	d.drawn, d.cursorMove = text, cursorMove
}

// erasure returns the escapes that remove the view. It is laid out afresh, as a terminal does when it is resized.
func (d *display) erasure() string {
	if d.drawn == "" {
		return ""
	}
	return move(layOut(d.shown, d.size()).cursor.row, 0) + eraseBelow
}

func (d *display) erase() { d.replace("") }

// replace writes whole lines in place of the view.
func (d *display) replace(lines string) {
	d.write(d.erasure() + lines)
	d.drawn, d.cursorMove = "", ""
}

// leave puts text in place of the view for good, however tall it is, and goes to the next row.
func (d *display) leave(text string) {
	l := layout{width: endless}
	l.add(text, 0)
	d.draw(l.row.String()+"\n", "")
	d.drawn = ""
}

func (d *display) clearScreen() {
	d.erase()
	d.write("\x1b[H" + eraseBelow)
}
