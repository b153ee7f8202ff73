package watch

import (
	"encoding/xml"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// record returns the file called name after the samples, which are a second apart.
func record(t *testing.T, name string, names []string, samples ...[]float64) (string, error) {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	csvPath, plotPath := path, ""
	if CheckPlotName(name) == nil {
		csvPath, plotPath = "", path
	}
	r, err := NewRecorder(names, csvPath, plotPath)
	if err != nil {
		t.Fatal(err)
	}
	for i, values := range samples {
		r.Add(time.Duration(i)*time.Second, values)
	}
	err = r.Close()
	data, _ := os.ReadFile(path)
	return string(data), err
}

func TestTable(t *testing.T) {
	got, err := record(t, "t.csv", []string{"=1+1", `a,"b`},
		[]float64{float64(float32(0.1)), math.NaN()}, []float64{4000000001, 0.1}, []float64{math.Copysign(0, -1), math.Inf(1)})
	if want := "seconds,'=1+1,\"a,\"\"b\"\n0,0.1,\n1,4000000001,0.1\n2,0,\n"; got != want || err != nil {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
}

func TestAFullTableIsKeptAndReported(t *testing.T) {
	defer func(old int) { maxTableSize = old }(maxTableSize)
	const want = "seconds,a\n0,1\n1,2\n"
	maxTableSize = len(want)
	if got, err := record(t, "t.csv", []string{"a"}, []float64{1}, []float64{2}); got != want || err != nil {
		t.Errorf("at the limit: %q, %v", got, err)
	}
	got, err := record(t, "t.csv", []string{"a"}, []float64{1}, []float64{2}, []float64{3})
	if got != want || err == nil || !strings.Contains(err.Error(), "ends before 2s") {
		t.Errorf("past the limit: %q, %v", got, err)
	}
}

func TestPlotShowsNamesAsText(t *testing.T) {
	const name = "</text><script>&"
	got, err := record(t, "p.svg", []string{name, "never", "huge", "flat"},
		[]float64{1, math.NaN(), math.MaxFloat64, 1e18}, []float64{2, math.NaN(), -math.MaxFloat64, 1e18})
	var texts []string
	for d := xml.NewDecoder(strings.NewReader(got)); err == nil; {
		var token xml.Token
		token, err = d.Token()
		if text, ok := token.(xml.CharData); ok {
			texts = append(texts, string(text))
		}
	}
	if err != io.EOF || !slices.Contains(texts, name) || !slices.Contains(texts, "seconds") {
		t.Errorf("the texts are %q, and the error is %v", texts, err)
	}
}

func TestPlotKeepsASpikeInALongRun(t *testing.T) {
	samples := slices.Repeat([][]float64{{0}}, 50_000)
	samples[33_333] = []float64{1}
	got, _ := record(t, "p.PNG", []string{"a"}, samples...)
	picture, err := png.Decode(strings.NewReader(got))
	if err != nil {
		t.Fatal(err)
	}
	var inked []int
	size := picture.Bounds().Size()
	for x := range size.X {
		if r, _, b, _ := picture.At(x, size.Y/3).RGBA(); b > r+0x4000 {
			inked = append(inked, x*100/size.X)
		}
	}
	if len(inked) == 0 || inked[0] < 63 || inked[len(inked)-1] > 70 {
		t.Errorf("the spike is at %v%% of the width", inked)
	}
}

func TestFaults(t *testing.T) {
	if got, err := record(t, "p.png", []string{"a"}, []float64{math.NaN()}); got != "" || err == nil {
		t.Errorf("a plot of nothing gave %d bytes and %v", len(got), err)
	}
	for _, paths := range [][2]string{{filepath.Join(t.TempDir(), "no", "t.csv"), ""}, {"", "p.jpg"}} {
		if _, err := NewRecorder([]string{"a"}, paths[0], paths[1]); err == nil || !strings.HasPrefix(err.Error(), paths[0]+paths[1]) {
			t.Errorf("%q gave %v", paths, err)
		}
	}
}
