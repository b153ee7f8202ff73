package vesc_test

import (
	"bufio"
	"bytes"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/vesc"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func golden(name string) []byte { return must(os.ReadFile("../../testdata/vesc/" + name)) }

func wantEqual(t *testing.T, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got, cmpopts.EquateEmpty()); diff != "" {
		t.Errorf("-want +got:\n%.2000s", diff)
	}
}

func wantError(t *testing.T, err, cause error, part string) {
	t.Helper()
	if err == nil || (cause != nil && !errors.Is(err, cause)) || !strings.Contains(err.Error(), part) {
		t.Errorf("got the error %v, want %v with %q", err, cause, part)
	}
}

// packed returns a package with this content, which claims to have the given size.
func packed(size, level int, content string) []byte {
	file := bytes.NewBuffer(binary.BigEndian.AppendUint32(nil, uint32(size)))
	z := must(zlib.NewWriterLevel(file, level))
	io.WriteString(z, content)
	z.Close()
	return file.Bytes()
}

func withFields(fields string) []byte {
	return packed(12+len(fields), zlib.BestSpeed, "VESC Packet\x00"+fields)
}

func field(name, data string) string {
	return name + "\x00" + string(binary.BigEndian.AppendUint32(nil, uint32(len(data)))) + data
}

func TestGoldenFiles(t *testing.T) {
	program := &vesc.Program{
		Script: []byte("(import \"lib/speed.lisp\" 'speed-code)\n(import \"logo.bin\" 'logo)\n" +
			"(read-eval-program speed-code)(print(km/h 10)(buflen logo))"),
		Imports: []vesc.Import{
			{Symbol: "speed-code", Data: []byte("(defun km/h(speed)(* speed 3.6))")},
			{Symbol: "logo", Data: []byte("\x01\r\n\x00\xff")},
		},
	}
	pkg := &vesc.Package{
		Name: "Speed", Markdown: "# Speed\n\nPrints a speed in *km/h*.\n", Program: program,
		QML: string(golden("page.qml")), Fullscreen: true, Manifest: string(golden("pkgdesc.qml")),
	}
	wantEqual(t, must(vesc.DecodeUpload(golden("speed.vesc"))), program)
	wantEqual(t, must(vesc.DecodePackage(golden("speed.vescpkg"))), pkg)

	wantEqual(t, must(vesc.EncodeUpload(program)), golden("speed.vesc"))
	// How zlib packs the fields is up to the release of Go.
	fields := func(file []byte) []byte { return must(io.ReadAll(must(zlib.NewReader(bytes.NewReader(file[4:]))))) }
	wantEqual(t, fields(must(vesc.EncodePackage(pkg))), fields(golden("speed.vescpkg")))
}

func TestLayoutOfAnUpload(t *testing.T) {
	imports := []vesc.Import{{Symbol: "a", Data: []byte("xy")}, {Symbol: "b"}}
	got := must(vesc.EncodeUpload(&vesc.Program{Script: []byte("1"), Imports: imports}))
	wantEqual(t, string(got), "\x00\x00\x00\x1d"+"\xe9\x1b"+"\x00\x00"+"1\x00"+"\x00\x02"+
		"a\x00\x00\x00\x00\x18\x00\x00\x00\x03"+"b\x00\x00\x00\x00\x1c\x00\x00\x00\x01"+"xy\x00\x00"+"\x00")
}

func TestWhatOtherWritersMayDo(t *testing.T) {
	pkg := must(vesc.DecodePackage(withFields(
		field("future", "?") + field("description", "<p>") + field("lispData", "\x00\x00(no table)\x00") + field("qmlIsFullscreen", ""))))
	wantEqual(t, pkg, &vesc.Package{HTML: "<p>", Program: &vesc.Program{Script: []byte("(no table)")}})

	erased := append(golden("speed.vesc"), "\xff\xff\xff"...)
	wantEqual(t, must(vesc.DecodeUpload(erased)), must(vesc.DecodeUpload(golden("speed.vesc"))))
}

func TestEveryCutAndChangeIsNoticed(t *testing.T) {
	for name, decode := range map[string]func([]byte) (any, error){
		"speed.vesc":    func(data []byte) (any, error) { return vesc.DecodeUpload(data) },
		"speed.vescpkg": func(data []byte) (any, error) { return vesc.DecodePackage(data) },
	} {
		whole := golden(name)
		for i := range whole {
			_, err := decode(whole[:i])
			wantError(t, err, vesc.ErrCorrupt, "VESC ")
			changed := slices.Clone(whole)
			changed[i] ^= 0x10
			if got, err := decode(changed); err == nil { // deflate has bits that mean nothing
				wantEqual(t, got, must(decode(whole)))
			}
		}
		_, err := decode(append(whole, 'x'))
		wantError(t, err, vesc.ErrCorrupt, "VESC ")
	}
}

func TestLyingPackages(t *testing.T) {
	program := func(table string) []byte { return withFields(field("lispData", "\x00\x00x\x00"+table)) }
	const wholeCode = "a\x00\x00\x00\x00\x00\x00\x00\x00\x18"
	for message, data := range map[string][]byte{
		"over the limit of 16 MiB":          packed(vesc.MaxSize+1, zlib.BestCompression, "VESC Packet\x00"),
		"16777216 bytes, and gives 12":      packed(vesc.MaxSize, zlib.BestSpeed, "VESC Packet\x00"),
		"more than the 12 bytes":            packed(12, zlib.BestSpeed, "VESC Packet\x00"+strings.Repeat("\x00", 4<<20)),
		`does not start with "VESC Packet"`: packed(4, zlib.BestSpeed, "VESC"),
		`"name" claims 4294967295 bytes`:    withFields("name\x00\xff\xff\xff\xff"),
		"lacks its name or its size":        withFields("name\x00\x00"),
		"ends within the flags":             withFields(field("lispData", "\x00")),
		"claims 500 imports":                program("\x01\xf4"),
		"table of imports is cut short":     program("\x00\x01a\x00\x00"),
		"at offset 4294967292":              program("\x00\x01a\x00\xff\xff\xff\xfc\x00\x00\x00\x08"),
		"imports overlap":                   program("\x00\x02" + wholeCode + wholeCode),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := vesc.DecodePackage(data)
		runtime.ReadMemStats(&after)
		wantError(t, err, nil, message)
		if used := after.TotalAlloc - before.TotalAlloc; used > 1<<20 {
			t.Errorf("%s: finding that took %d bytes", message, used)
		}
	}
}

func TestLimits(t *testing.T) {
	p := new(vesc.Program)
	for i := range vesc.MaxImports {
		p.Imports = append(p.Imports, vesc.Import{Symbol: fmt.Sprint("s", i)})
	}
	wantEqual(t, must(vesc.DecodeUpload(must(vesc.EncodeUpload(p)))), p)
	_, err := vesc.EncodeUpload(&vesc.Program{Imports: append(p.Imports, vesc.Import{Symbol: "more"})})
	wantError(t, err, vesc.ErrTooLarge, "500 imports")

	const framing = 8 + 1 + 2
	script := bytes.Repeat([]byte{' '}, vesc.MaxSize-framing+1)
	largest := must(vesc.EncodeUpload(&vesc.Program{Script: script[1:]}))
	wantEqual(t, len(must(vesc.DecodeUpload(largest)).Script), vesc.MaxSize-framing)
	_, err = vesc.EncodeUpload(&vesc.Program{Script: script})
	wantError(t, err, vesc.ErrTooLarge, "16 MiB")
	_, err = vesc.DecodeUpload(append(largest, 0xff))
	wantError(t, err, vesc.ErrTooLarge, "16 MiB")

	must(vesc.EncodePackage(&vesc.Package{QML: string(codectest.Noise(119 << 10))}))
	_, err = vesc.EncodePackage(&vesc.Package{QML: string(codectest.Noise(120 << 10))})
	wantError(t, err, vesc.ErrTooLarge, "QML page")
	_, err = vesc.EncodeUpload(&vesc.Program{Script: []byte("\"\x00\"")})
	wantError(t, err, nil, "NUL")
}

func TestDetect(t *testing.T) {
	const stored = "\x00\x00\x01\x00\x78\x01" + "\x00\x00\x01\xff\xfe" + "VESC Packet\x00"
	for data, want := range map[string]vesc.Format{
		string(golden("speed.vesc")):    vesc.FormatUpload,
		string(golden("speed.vescpkg")): vesc.FormatPackage,
		stored:                          vesc.FormatPackage,
		"\x00\x00\x00\x09\x78\xda\x00\x00(print)\x00\x00": vesc.FormatUpload, // whose checksum looks like zlib
		"\x00\x20\x00\x00\x78\xda\xed\xc1":                vesc.FormatPackage,
		"":                                                "",
		"\x00":                                            "",
		"(+ ax^2 1)":                                      "",
		";;; xڀ comment":                                  "",
		"\x00;\x00 \x78\x01\x00\n":                        "", // UTF-16
		"\xff\xfe;\x00\x78\x9c\n\x00":                     "",
	} {
		r := bufio.NewReaderSize(iotest.OneByteReader(strings.NewReader(data)), 16)
		if got := vesc.Detect(r); got != want || string(must(io.ReadAll(r))) != data {
			t.Errorf("%.20q is %q, want %q and nothing consumed", data, got, want)
		}
	}
	wantEqual(t, vesc.Detect(bufio.NewReader(bytes.NewReader(packed(1<<31-1, zlib.BestCompression, "")))), vesc.FormatPackage)
}

// FuzzDecode also packs its input as a package's fields, which the checksum would otherwise shield.
func FuzzDecode(f *testing.F) {
	f.Add(golden("speed.vesc"))
	f.Add(golden("speed.vescpkg"))
	f.Add([]byte(field("name", "n") + field("lispData", string(golden("speed.vesc")[6:]))))
	f.Fuzz(func(t *testing.T, data []byte) {
		stored := packed(12+len(data), zlib.NoCompression, "VESC Packet\x00"+string(data))
		for _, file := range [][]byte{data, stored} {
			vesc.Store{}.Unpack(bufio.NewReader(bytes.NewReader(file)), 1<<20)
			vesc.Store{}.Import(".", "pkg::logo@p", func(string) ([]byte, error) { return file, nil })
			pkg, err := vesc.DecodePackage(file)
			if err != nil && !errors.Is(err, vesc.ErrCorrupt) && !errors.Is(err, vesc.ErrTooLarge) {
				t.Fatal(err)
			} else if err != nil || pkg.Program == nil {
				continue
			}
			if upload, err := vesc.EncodeUpload(pkg.Program); err == nil {
				wantEqual(t, must(vesc.DecodeUpload(upload)), pkg.Program)
			}
		}
	})
}
