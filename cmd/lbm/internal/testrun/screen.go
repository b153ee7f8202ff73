package testrun

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"io/fs"
	"os"
	"strings"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device/rig"
)

// expectScreen compares the screen of node with a golden picture, or under Update writes that.
func (a *attempt) expectScreen(node *rig.Node, path string, at lisp.Position) (bool, error) {
	if node.Screen() == nil {
		return false, fmt.Errorf("%s has no display", node.Name)
	} else if !strings.HasSuffix(path, ".png") {
		return false, fmt.Errorf("the name of a picture must end in .png, and %s does not", path)
	}
	got, diffPath := node.Screen().Image(), strings.TrimSuffix(path, ".png")+".diff.png"
	why, marked := compareWith(path, got)
	if why == "" || a.update {
		if err := os.Remove(diffPath); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return false, err
		} else if why != "" {
			return true, savePNG(path, got)
		}
		return true, nil
	} else if marked != nil {
		if err := savePNG(diffPath, marked); err != nil {
			return false, err
		}
		why += ", which are red in " + diffPath
	}
	a.fail(at, why+"; -update takes the screen as it is")
	return false, nil
}

// compareWith says how got differs from the picture in a file, if it does, and may return got with the differences marked.
func compareWith(path string, got image.Image) (why string, marked image.Image) {
	data, err := os.ReadFile(path)
	if err != nil {
		return "cannot read the picture: " + err.Error(), nil
	}
	size := got.Bounds().Size()
	if config, err := png.DecodeConfig(bytes.NewReader(data)); err == nil && image.Pt(config.Width, config.Height) != size {
		return fmt.Sprintf("the screen is %d by %d, and %s is %d by %d", size.X, size.Y, path, config.Width, config.Height), nil
	}
	want, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		return fmt.Sprintf("cannot read %s: %v", path, err), nil
	}
	picture, differing := image.NewRGBA(got.Bounds()), 0
	for y := range size.Y {
		for x := range size.X {
			if pixel := got.At(x, y); color.RGBAModel.Convert(pixel) == color.RGBAModel.Convert(want.At(x, y)) {
				picture.Set(x, y, color.Gray{color.GrayModel.Convert(pixel).(color.Gray).Y / 2})
			} else {
				picture.Set(x, y, color.RGBA{R: 255, A: 255})
				differing++
			}
		}
	}
	if differing == 0 {
		return "", nil
	}
	return fmt.Sprintf("the screen differs from %s in %d pixels", path, differing), picture
}

func savePNG(path string, picture image.Image) error {
	var data bytes.Buffer
	if err := png.Encode(&data, picture); err != nil {
		return err
	}
	return cli.ReplaceFile(path, data.Bytes(), 0o666)
}
