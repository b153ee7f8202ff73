package rig_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/device/rig"
)

// A desk is a rig whose errors fail a test.
type desk struct {
	rig.Rig
	t       testing.TB
	printed strings.Builder
}

func write(t testing.TB, files map[string]string) (folder string) {
	folder = t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return folder
}

// assemble makes the rig that rig.lisp among files describes.
func assemble(t testing.TB, files map[string]string) (*desk, error) {
	d := &desk{t: t}
	t.Cleanup(d.Close)
	specs, err := rig.Load(filepath.Join(write(t, files), "rig.lisp"))
	for i := 0; i < len(specs) && err == nil; i++ {
		_, err = d.Add(specs[i], device.Options{Lisp: lisp.Options{Stdout: &d.printed, OnError: func(e *lisp.Error) { t.Error(e) }}})
	}
	return d, err
}

func newDesk(t testing.TB, files map[string]string) *desk {
	d, err := assemble(t, files)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func (d *desk) run(seconds float64) {
	if err := d.RunFor(d.t.Context(), time.Duration(seconds*1e9)); err != nil {
		d.t.Fatal(err)
	}
}

func (d *desk) read(name string) float64 {
	x, ok := d.Nodes()[0].Sample(name)
	if !ok {
		d.t.Fatalf("%s has no value", name)
	}
	return x
}

func near(t *testing.T, what string, got, want, share float64) {
	t.Helper()
	if math.Abs(got-want) > share*math.Abs(want) {
		t.Errorf("%s is %g, want %g", what, got, want)
	}
}

// The scooter's figures.
const (
	mass, rolling, drag = 95.0, 95 * 9.81 * 0.012, 0.6 * 0.55
	newtonsPerAmpere    = 1.5 * 0.02 * 30 / 0.254
)

func drive(t *testing.T, figures, command string) *desk {
	return newDesk(t, map[string]string{
		"rig.lisp": `(node esc vesc "a.lisp" (vehicle scooter ` + figures + `))`,
		"a.lisp":   "(loopwhile t { " + command + " (sleep 0.5) })",
	})
}

func TestTopSpeedIsWhereTheForcesBalance(t *testing.T) {
	d := drive(t, "", "(set-current 8)")
	d.run(200)
	near(t, "the speed", d.read("get-speed"), math.Sqrt((8*newtonsPerAmpere-rolling)/drag), 0.001)
	near(t, "the turns", d.read("get-rpm"), d.read("get-speed")/(math.Pi*0.254)*60*15, 0.001)
	near(t, "the power", d.read("get-vin")*d.read("get-current-in"), 8*newtonsPerAmpere*d.read("get-speed")+1.5*0.1*8*8, 0.001)
}

func TestCoastingDistance(t *testing.T) {
	d := drive(t, "(speed 8)", "nil")
	d.run(100)
	near(t, "the distance", d.read("get-dist"), mass/(2*drag)*math.Log(1+drag*8*8/rolling), 0.001)
}

func TestEnergyBalancesOnAHill(t *testing.T) {
	d := drive(t, "(drag-area 0) (rolling 0) (slope 0.02)", "(set-current 10)")
	d.run(20)
	speed, height := d.read("get-speed"), d.read("get-dist")*math.Sin(math.Atan(0.02))
	near(t, "the energy", d.read("get-wh")*3600, mass*speed*speed/2+mass*9.81*height+1.5*0.1*10*10*20, 0.002)
	near(t, "the charge used", (0.8-d.read("get-batt"))*15, d.read("get-ah"), 0.002)
}

func TestCommandsKeepToTheLimits(t *testing.T) {
	for command, check := range map[string]struct {
		sensor string
		want   float64
	}{
		"(set-rpm 5000)":    {"get-rpm", 5000},
		"(set-duty 0.4)":    {"get-duty", 0.4},
		"(set-current 500)": {"get-duty", 0.95},
		"(conf-set 'l-current-max 6) (set-current-rel 1)":           {"get-current", 6},
		"(conf-set 'l-in-current-max 2) (set-current-rel 1)":        {"get-current-in", 2},
		"(if (< (secs-since 0) 9) (set-current 30) (set-brake 20))": {"get-speed", 0},
		"(if (< (secs-since 0) 0.1) (set-current 30))":              {"get-current", 0},
	} {
		d := drive(t, "", command)
		d.run(60)
		near(t, command, d.read(check.sensor), check.want, 0.01)
	}
}

var twoNodes = map[string]string{
	"rig.lisp": `(node esc vesc "esc.lisp" (can-id 10) (vehicle bicycle)) (node dash vesc-express "dash.lisp" (can-id 2))`,
	"esc.lisp": `(print "frame " (can-recv-eid)) (canmsg-send 2 1 (canmsg-recv 0 -1)) (print (can-list-devs) (can-scan))`,
	"dash.lisp": `(sleep 0.01) (can-send-eid 77 '(1 2)) (sleep 0.01) (canmsg-send 10 0 "ping") (print (canmsg-recv 1 1))
		(can-cmd 10 "(print 'taken)") (can-cmd 10 "(print 'dropped)") (sleep 3)
		(looprange i 0 10 { (canset-current 10 20) (sleep 0.1) })
		(print (can-list-devs) (can-ping 10) (can-ping 9) (canget-current 10) (> (canget-speed 10) 0.5))`,
}

func TestNodesTalk(t *testing.T) {
	d := newDesk(t, twoNodes)
	d.run(5)
	if got, want := d.printed.String(), "frame (77i32 [1 2])\nnil(2)\nping\ntaken\n(10)0nil20.000000f32t\n"; got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
	d.run(2)
	near(t, "the current after the timeout", d.read("get-current"), 0, 0)
}

func TestANodeThatIsCutOffHearsNothing(t *testing.T) {
	d := newDesk(t, twoNodes)
	d.Node("esc").Connect(false)
	d.run(6)
	if got, want := d.printed.String(), "timeout\nnilnilnil0.000000f32nil\n"; got != want {
		t.Errorf("got:\n%s\nwant:\n%s", got, want)
	}
}

func TestFramesTakeTheirTime(t *testing.T) {
	d := newDesk(t, map[string]string{
		"rig.lisp": `(node a vesc "a.lisp" (can-id 1)) (node b vesc "b.lisp" (can-id 2))`,
		"a.lisp":   "(canmsg-recv 0 -1) (def took (secs-since 0))",
		"b.lisp":   "(canmsg-send 1 0 (bufcreate 500))",
	})
	d.run(1)
	near(t, "the time of 73 frames", d.read("took"), 73*131/500e3, 0.02)
}

func TestFaultsInARig(t *testing.T) {
	for text, want := range map[string]string{
		"":                            "from 1 to 254 nodes",
		"(node a vesc) (node a vesc)": "rig.lisp:1:15: there is a node called a already",
		"(node a vesc) (node b vesc)": "both have the id 10",
		"(node a vesc (can-id 254))":  "from 0 to 253",
		"(node a vesk)":               "unknown device",
		"(node a vesc (vehicle car))": "unknown vehicle",
		"(node a vesc (vehicle scooter (mass 0)))": "mass takes one number",
		`(node a vesc (vehicle "v.lisp"))`:         "extends itself",
		"(node a vesc-express (vehicle scooter))":  "no motor controller",
		"(node a vesc (settings (l-curent 1)))":    "cannot set l-curent",
		"(node a vesc":                             "rig.lisp:1:",
	} {
		if _, err := assemble(t, map[string]string{"rig.lisp": text, "v.lisp": `(extends "v.lisp")`}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", text, err, want)
		}
	}
}

func replaying(table string) map[string]string {
	return map[string]string{"rig.lisp": `(node a vesc (replay "ride.csv"))`, "ride.csv": table}
}

func TestReplayTakesTablesAsSpreadsheetsSaveThem(t *testing.T) {
	const plain = "seconds,get-speed,get-adc 1\n0,1.5,2\n2,3.25,\n"
	wide := []byte{0xFF, 0xFE}
	for _, unit := range utf16.Encode([]rune(strings.ReplaceAll(plain, ",", "\t"))) {
		wide = append(wide, byte(unit), byte(unit>>8))
	}
	for _, table := range []string{
		plain, "\uFEFF" + plain, string(wide), strings.ReplaceAll(plain, "\n", "\r\n"), strings.ReplaceAll(plain, "\n", "\r"),
		"sep=;\nt;GET-SPEED;get-adc 1;\n0;1,5;2;\n2;3,25;;\n;;;\n", `"t", "get-speed","get-adc 1"` + "\n" + `0,"1,5",2` + "\n2,3.25E0",
	} {
		d := newDesk(t, replaying(table))
		d.run(1.9)
		near(t, table, d.read("get-speed"), 1.5, 0)
		d.run(0.2)
		near(t, table, d.read("get-speed")+d.read("get-adc 1"), 5.25, 0)
		near(t, table, d.read("get-adc"), 0.8, 1e-6)
	}
	d := newDesk(t, replaying("ms_today;input_voltage;roll;erpm;\n86399500;40;0;1;\n500;39;0;2;\n"))
	d.run(1.1)
	near(t, "a log over midnight", d.read("get-vin"), 39, 0)
}

func TestFaultsInAReplay(t *testing.T) {
	for table, want := range map[string]string{
		"":                         "empty",
		"0,1\n1,2":                 "must name the columns",
		"t,get-speed":              "no line after",
		"t,get-sped\n0,1":          `no sensor called "get-sped"`,
		"t,get-speed\n0,fast":      `line 2: column get-speed: "fast"`,
		"t,get-speed\n0,1,5":       "line 2: cell 3",
		"t,get-speed\n2,1\n1,1":    "line 3: the time 1 s is before",
		"t,get-vin,get-vin\n0,1,1": "two columns",
		"t;get-speed\n0;1.234,5":   "not a plain number",
		"PK\x03\x04":               "workbook",
	} {
		if _, err := assemble(t, replaying(table)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", table, err, want)
		}
	}
}

// BenchmarkMinute runs controllers that each drive a scooter, and send a frame fifty times a second.
func BenchmarkMinute(b *testing.B) {
	for _, nodes := range []int{1, 10} {
		b.Run(fmt.Sprint(nodes, "-nodes"), func(b *testing.B) {
			var plan strings.Builder
			for i := range nodes {
				fmt.Fprintf(&plan, `(node n%d vesc "a.lisp" (can-id %[1]d) (vehicle scooter))`, i)
			}
			d := newDesk(b, map[string]string{
				"rig.lisp": plan.String(),
				"a.lisp":   "(loopwhile t { (set-current (- 20 (get-speed))) (can-send-sid 1 [1 2]) (sleep 0.02) })",
			})
			for b.Loop() {
				d.run(60)
			}
		})
	}
}
