package display_test

import (
	"bytes"
	"encoding/binary"
	"slices"
	"testing"

	"golang.org/x/image/font/gofont/goregular"

	"github.com/lbm-go/lbm/lisp"
)

// The numbers of two glyphs of Go Regular.
const glyphA, glyphV = 36, 57

func words(numbers ...int) (b []byte) {
	for _, n := range numbers {
		b = binary.BigEndian.AppendUint16(b, uint16(n))
	}
	return b
}

// withTable returns Go Regular with a new table in the place of the one called old.
func withTable(old, tag string, table []byte) []byte {
	font := append(slices.Clone(goregular.TTF), make([]byte, -len(goregular.TTF)&3)...)
	entry := font[bytes.Index(font, []byte(old)):]
	copy(entry, tag)
	binary.BigEndian.PutUint32(entry[8:], uint32(len(font)))
	binary.BigEndian.PutUint32(entry[12:], uint32(len(table)))
	return append(font, table...)
}

// These two move a V that follows an A to the left, by a quarter and by a half of the em.
var (
	kernTable = words(0, 1, 0, 20, 1, 1, 0, 0, 0, glyphA, glyphV, -512)
	gposTable = words(1, 0, 0, 0, 10, 1, 4, 2, 0, 1, 8, 1, 12, 4, 0, 1, 18, 1, 1, glyphA, 1, glyphV, -1024)
)

func TestPreparedFonts(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.set("cut", goregular.TTF[:len(goregular.TTF)/2])
	r.Transcript(`
		(defun slice (bytes start n) (let ((part (bufcreate n))) {(bufcpy part 0 bytes start n) part}))
		(def small (ttf-prepare go-regular 7 'indexed2 "ii"))
		(slice small 0 30) => [0 0 0 0 102 111 110 116 0 108 109 116 120 0 0 0 0 12 64 211 164 0 191 189 0 0 0 0 0 0]
		(slice small 30 32) => [107 101 114 110 0 0 0 0 4 0 0 0 0 103 108 121 112 104 115 0 0 0 0 35 0 0 0 1 0 0 0 1]
		(slice small 62 (- (buflen small) 62)) => [0 0 0 105 63 220 240 0 62 252 0 0 255 255 255 250 0 0 0 3 0 0 0 7 0 0 0]
		(def font (ttf-prepare go-regular 11 'indexed4 "Agj"))
		(ttf-text-dims font "Aj\ng") => (10u 25u)
		(ttf-text-dims font "Aj\ng" 'up 2) => (50u 10u)
		(ttf-glyph-dims font "g") => (7u 10u)
		(ttf-glyph-dims (ttf-prepare go-regular 11 'indexed4 " ") " ") => (0u 0u)
		(ttf-text-dims font "Ax") !! eval_error 'x'
		(ttf-glyph-dims font "x") !! type_error 'x'
		(ttf-ascender go-regular) !! eval_error ttf-prepare
		(filter (fn (n) (eq 'exit-ok (car (trap (ttf-text-dims (slice font 0 n) "j"))))) (range 1 (buflen font))) => nil
		(ttf-prepare cut 11 'indexed4 "A") !! eval_error cut short
		(ttf-prepare "no font at all" 11 'indexed4 "A") !! eval_error TrueType
		(ttf-prepare go-regular 11 'grey "A") !! eval_error format
		(ttf-prepare go-regular 11 'indexed4 "") !! eval_error no characters
		(ttf-line-gap (ttf-prepare go-regular 2048 'indexed2 ".")) => 0.000000f32
		(ttf-prepare go-regular 2049 'indexed2 ".") !! eval_error 2048`)
}

func TestKerning(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.set("kern", withTable("name", "kern", kernTable))
	r.set("gpos", withTable("name", "GPOS", gposTable))
	r.Transcript(`
		(defun widths (file) (map (fn (text) (to-i (car (ttf-text-dims (ttf-prepare file 40 'indexed2 "AV") text)))) '("AV" "VA")))
		(widths go-regular) => (53 53)
		(widths kern) => (43 53)
		(widths gpos) => (33 53)`)
}

// withOutline returns a font whose A is one contour of n points that all lie at the origin.
func withOutline(n int) []byte {
	outline := words(1, 0, 0, 0, 0, n-1, 0)
	for ; n > 0; n -= 256 {
		const repeatedPointThatStays = 0x39
		outline = append(outline, repeatedPointThatStays, byte(min(n, 256)-1))
	}
	font := slices.Clone(goregular.TTF)
	table := func(tag string) []byte {
		return font[binary.BigEndian.Uint32(font[bytes.Index(font, []byte(tag))+8:]):]
	}
	locations := table("loca")[2*glyphA:]
	start := int(binary.BigEndian.Uint16(locations))
	copy(table("glyf")[2*start:], outline)
	binary.BigEndian.PutUint16(locations[2:], uint16(start+len(outline)/2))
	return font
}

func TestOutlinesAreBounded(t *testing.T) {
	r := newRig(t, lisp.Options{})
	r.set("large", withOutline(19_999))
	r.set("too-large", withOutline(20_000))
	r.Transcript(`
		(ttf-glyph-dims (ttf-prepare large 9 'indexed2 "A") "A") => (1u 1u)
		(ttf-prepare too-large 9 'indexed2 "A") !! eval_error 20000 points`)
}

// FuzzTrueType damages a font by writing some bytes over it, since a whole one is too large to mutate well.
func FuzzTrueType(f *testing.F) {
	f.Add(uint32(4), []byte{0xff, 0xff}, kernTable, false)
	f.Add(uint32(5000), []byte{0xff, 0xfe, 0x80}, gposTable, true)
	f.Fuzz(func(t *testing.T, at uint32, damage, kerning []byte, asGPOS bool) {
		font := withTable("name", map[bool]string{false: "kern", true: "GPOS"}[asGPOS], kerning)
		copy(font[at%uint32(len(font)):], damage)
		r := newRig(t, lisp.Options{MaxMemory: 16 << 20})
		r.set("file", font)
		r.survives(`(ttf-text (img-buffer 'indexed4 40 20) 0 15 '(0 1 2 3) (ttf-prepare file 14 'indexed4 "AV&é !") "AV&é !")`)
	})
}
