package host

import (
	"bytes"
	"encoding"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"time"
	"unicode"
	"unicode/utf8"

	"github.com/lbm-go/lbm/lisp/internal/value"
)

// storeName stores a symbol, a string or a byte array.
func (d *decoder) storeName(v value.Value, target place) error {
	t, isSymbol := target.t, v.IsSymbol()
	if !isSymbol {
		if err := d.spend(int64(len(textOf(v)))); err != nil {
			return err
		}
	}
	switch isBytes := isByteSlice(t.Type); {
	case t.parsesText && (isSymbol || !isBytes || isPlainText(v.AsBuffer().Data)):
		return d.parse(v, target, func(text string) error {
			return target.x.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text))
		})
	case t == durationType && !isSymbol:
		return d.parse(v, target, func(text string) error {
			duration, err := time.ParseDuration(text)
			target.x.SetInt(int64(duration))
			return err
		})
	case t.Kind() == reflect.String && isSymbol == (t.class == classSymbol):
		target.x.SetString(nameOf(v))
	case isBytes && !isSymbol:
		target.x.SetBytes(value.Clone(v.AsBuffer().Data, d.poll))
	default:
		return errMismatch
	}
	return nil
}

func (d *decoder) parse(v value.Value, target place, parse func(text string) error) error {
	if err := Guarded(d.api, func() error { return parse(nameOf(v)) }); err != nil {
		return fmt.Errorf("%s is no %s: %w", d.brief(v), target.t, err)
	}
	return nil
}

// isPlainText tells a string from the bytes of a type such as net.IP, whose last may be zero too.
func isPlainText(data []byte) bool {
	text, terminated := bytes.CutSuffix(data, []byte{0})
	return terminated && utf8.Valid(text) && !bytes.ContainsFunc(text, unicode.IsControl)
}

// isString reports whether the byte array v is a string in an empty interface.
func (d *decoder) isString(v value.Value) bool {
	if text, terminated := bytes.CutSuffix(v.AsBuffer().Data, []byte{0}); !terminated || len(text) == 0 {
		return terminated
	} else if d.likeJSON {
		return bytes.IndexByte(text, 0) < 0 && utf8.Valid(text)
	}
	_, prints := value.Printable(v, true, d.poll)
	return prints
}

// storeDigits stores a number in a json.Number.
func (d *decoder) storeDigits(v value.Value, target place) error {
	switch f := v.Float64(); {
	case v.IsInteger():
		target.x.SetString(digitsOf(v))
	case math.IsNaN(f) || math.IsInf(f, 0):
		return errMismatch
	case v.Kind() == value.KindF32:
		target.x.SetString(string(value.AppendShortest(nil, f, 32)))
	default:
		target.x.SetString(string(value.AppendShortest(nil, f, 64)))
	}
	return d.spend(int64(target.x.Len()))
}

func digitsOf(integer value.Value) string {
	if integer.Kind() == value.KindU64 {
		return strconv.FormatUint(uint64(integer.Int64()), 10)
	}
	return strconv.FormatInt(integer.Int64(), 10)
}
