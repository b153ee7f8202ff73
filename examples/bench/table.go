package main

import (
	"fmt"
	"io"
	"math"
	"strings"
)

// A table writes Markdown as its rows arrive. A peer's cell is its time divided by lbm's.
type table struct {
	w      io.Writer
	peers  []string
	ratios map[string][]float64 // by peer
}

// newTable writes the heading. The first of engines is lbm.
func newTable(w io.Writer, title string, engines []string) *table {
	t := &table{w, engines[1:], map[string][]float64{}}
	cells := append([]string{title, lbm + " (ms)"}, t.peers...)
	t.writeRow(cells)
	fmt.Fprintf(w, "|---|%s\n", strings.Repeat("---:|", len(cells)-1))
	return t
}

func (t *table) addRow(name string, seconds map[string]float64) {
	cells := []string{name, fmt.Sprintf("%.0f", 1000*seconds[lbm])}
	for _, peer := range t.peers {
		s, ran := seconds[peer]
		if !ran {
			cells = append(cells, "")
			continue
		}
		ratio := s / seconds[lbm]
		t.ratios[peer] = append(t.ratios[peer], ratio)
		cells = append(cells, rounded(ratio))
	}
	t.writeRow(cells)
}

// finish writes the mean of each peer's ratios, over the programs that it ran.
func (t *table) finish() {
	if len(t.peers) > 0 {
		cells := []string{"geometric mean", ""}
		for _, peer := range t.peers {
			cells = append(cells, rounded(geometricMean(t.ratios[peer])))
		}
		t.writeRow(cells)
	}
	fmt.Fprintln(t.w)
}

func (t *table) writeRow(cells []string) {
	fmt.Fprintf(t.w, "| %s |\n", strings.Join(cells, " | "))
}

// rounded gives no more digits than the noise allows.
func rounded(ratio float64) string {
	if ratio >= 3 {
		return fmt.Sprintf("%.0f", ratio)
	}
	return fmt.Sprintf("%.1f", ratio)
}

func geometricMean(xs []float64) float64 {
	sum := 0.0
	for _, x := range xs {
		sum += math.Log(x)
	}
	return math.Exp(sum / float64(len(xs)))
}
