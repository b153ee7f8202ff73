package session

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/png"
	"path/filepath"
	"strings"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp/ext/display"
)

// A Picture is the file in which the screen is saved.
type Picture struct {
	path     string
	animated bool
	screen   *display.Screen
}

// NewPicture takes the format from the extension of path.
func NewPicture(path string) (*Picture, error) {
	extension := strings.ToLower(filepath.Ext(path))
	if extension != ".png" && extension != ".gif" {
		return nil, errors.New("want a name that ends in .png or .gif")
	}
	return &Picture{path: path, animated: extension == ".gif"}, nil
}

// follow makes screen the one to save. It fails if the file could not be written.
func (p *Picture) follow(screen *display.Screen) error {
	if err := cli.CanReplaceFile(p.path); err != nil {
		return cli.InFile(p.path, err)
	}
	if p.screen = screen; p.animated {
		screen.Record()
	}
	return nil
}

// save writes the file. An animation lasts until end.
func (p *Picture) save(end time.Time) (err error) {
	var data bytes.Buffer
	switch frame := p.screen.Image(); {
	case isUntouched(frame):
		err = errors.New("not written, since the script has shown nothing with disp-render")
	case p.animated:
		err = p.screen.WriteGIF(&data, end)
	default:
		err = png.Encode(&data, frame)
	}
	if err == nil {
		err = cli.ReplaceFile(p.path, data.Bytes(), 0o666)
	}
	if err != nil {
		return cli.InFile(p.path, err)
	}
	return nil
}

// isUntouched reports whether frame is the one black pixel with which a screen starts.
func isUntouched(frame image.Image) bool {
	return frame.Bounds().Size() == image.Pt(1, 1) && color.RGBAModel.Convert(frame.At(0, 0)) == color.RGBA{A: 0xff}
}
