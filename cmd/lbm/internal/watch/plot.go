package watch

import (
	"bytes"
	"errors"
	"image/color"
	"math"
	"path/filepath"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/lbm-go/lbm/cmd/internal/cli"
)

const (
	plotWidth, panelHeight, margin = 9 * vg.Inch, 1.7 * vg.Inch, vg.Inch / 8
	// largestPlotted keeps the span of an axis finite.
	largestPlotted = 1e300
)

var (
	inks      = []color.RGBA{{0x00, 0x72, 0xb2, 0xff}, {0xd5, 0x5e, 0x00, 0xff}, {0x00, 0x9e, 0x73, 0xff}, {0xcc, 0x79, 0xa7, 0xff}}
	gridInk   = color.Gray{Y: 0xe0}
	labelFont = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 10}
)

// CheckPlotName fails unless the name of a file tells the format of a plot.
func CheckPlotName(path string) error {
	if format := formatOf(path); format != "png" && format != "svg" {
		return errors.New("want a name that ends in .png or .svg")
	}
	return nil
}

func formatOf(path string) string {
	return strings.TrimPrefix(strings.ToLower(filepath.Ext(path)), ".")
}

// writePlot draws a panel for each value, one above the other on one axis of time.
func (r *Recorder) writePlot() error {
	panels := make([][]*plot.Plot, len(r.curves))
	start, end := math.Inf(1), math.Inf(-1)
	for i := range r.curves {
		p := r.curves[i].panel(inks[i%len(inks)])
		panels[i] = []*plot.Plot{p}
		start, end = min(start, p.X.Min), max(end, p.X.Max)
	}
	if start > end {
		return errors.New("not written, since no watched value was ever a number")
	}
	panels[len(panels)-1][0].X.Label.Text = "seconds"
	canvas, err := draw.NewFormattedCanvas(plotWidth, panelHeight*vg.Length(len(panels))+4*margin, formatOf(r.plotPath))
	if err != nil {
		return err
	}
	for _, row := range panels {
		row[0].X.Min, row[0].X.Max = start, end
	}
	page := draw.New(canvas)
	page.SetColor(color.White)
	page.Fill(page.Rectangle.Path())
	tiles := draw.Tiles{Rows: len(panels), Cols: 1, PadTop: margin, PadBottom: margin, PadLeft: margin, PadRight: 2 * margin, PadY: margin}
	for i, row := range plot.Align(panels, tiles, page) {
		panels[i][0].Draw(row[0])
	}
	var data bytes.Buffer
	if _, err := canvas.WriteTo(&data); err != nil {
		return err
	}
	return cli.ReplaceFile(r.plotPath, data.Bytes(), 0o666)
}

func (c *curve) panel(ink color.Color) *plot.Plot {
	p := plot.New()
	p.Title.Text = c.name
	p.Title.TextStyle.Font, p.X.Label.TextStyle.Font, p.X.Tick.Label.Font, p.Y.Tick.Label.Font = labelFont, labelFont, labelFont, labelFont
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = gridInk, gridInk
	p.Add(grid)
	for _, points := range c.lines() {
		for i := range points {
			points[i].Y = min(max(points[i].Y, -largestPlotted), largestPlotted)
		}
		p.Add(&plotter.Line{XYs: points, LineStyle: draw.LineStyle{Color: ink, Width: 1.2}})
	}
	if p.Y.Min <= p.Y.Max {
		// An axis needs a span that its ticks can divide, even for a large constant.
		room := max((p.Y.Max-p.Y.Min)/20, math.Abs(p.Y.Max)/1e4, 1e-9)
		if p.Y.Min == p.Y.Max {
			room = max(room, 1)
		}
		p.Y.Min, p.Y.Max = p.Y.Min-room, p.Y.Max+room
	}
	return p
}
