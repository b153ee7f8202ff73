package main

import (
	"image"
	"image/color"
	"image/gif"
	"image/png"
	"os"
	"strings"
	"testing"
)

// show defines a function that fills a screen of 4 by 3 pixels with a colour.
const show = "(defun show (colour) (disp-render (img-buffer 'indexed2 4 3) 0 0 (list colour 0)))"

func (f folder) read(name string) string {
	f.Helper()
	data, err := os.ReadFile(f.Path(name))
	f.Must(err)
	return string(data)
}

// shows checks that a PNG file is that of a call of show.
func (f folder) shows(name string, want color.RGBA) {
	f.Helper()
	frame, err := png.Decode(strings.NewReader(f.read(name)))
	f.Must(err)
	f.Equal(frame.Bounds(), image.Rect(0, 0, 4, 3))
	f.Equal(color.RGBAModel.Convert(frame.At(3, 2)), want)
}

var red, blue = color.RGBA{R: 255, A: 255}, color.RGBA{B: 255, A: 255}

func TestScreenIsSavedHoweverTheRunEnds(t *testing.T) {
	f := newFolder(t, files{"show.lisp": show + "(show 0xff0000) (show 0xff)"})
	for ending, code := range map[string]int{"1": 0, "oops": 1, "(exit 3)": 3, "(recv (never 1))": 1} {
		f.Write("out.png", "old")
		f.failed(f.Run("-screen", "out.png", "-s", "show.lisp", "-e", ending), code)
		f.shows("out.png", blue)
	}
	f.failed(f.Pipe("(show 0xff0000)", "-screen", "REPL.PNG", "-i", "show.lisp"), 0)
	f.shows("REPL.PNG", red)
}

func TestAnimation(t *testing.T) {
	f := newFolder(t, files{"show.lisp": show + "(show 0xff0000) (sleep 0.2) (show 0xff)"})
	f.prints("", "-screen", "out.gif", "show.lisp")
	animation, err := gif.DecodeAll(strings.NewReader(f.read("out.gif")))
	f.Must(err)
	var colours []color.Color
	for _, frame := range animation.Image {
		colours = append(colours, color.RGBAModel.Convert(frame.At(0, 0)))
	}
	f.Equal(colours, []color.Color{red, blue})
}

func TestScreenThatCannotBeSaved(t *testing.T) {
	f := newFolder(t, files{"out.png": "old", "folder.png/x": ""})
	f.failed(f.Run("-screen", "out.png", "-e", "1"), 1, "out.png: not written")
	f.Equal(f.read("out.png"), "old")
	for _, name := range []string{"none/out.png", "folder.png"} {
		r := f.Run("-screen", name, "-e", "1")
		f.failed(r, 1, "lbm: "+name+": ")
		f.Equal(r.Stdout, "")
	}
	f.failed(f.Run("-screen", "out.jpg", "-e", "1"), 2, ".png or .gif")
	left, err := os.ReadDir(f.Dir)
	f.Must(err)
	f.Equal(len(left), 2)
}
