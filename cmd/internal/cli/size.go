package cli

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
)

// A Size is a count of bytes. As a [flag.Value] it takes a whole number, decimal
// or with 0x. A decimal one may have a unit, in either case: K, M, G and KiB,
// MiB, GiB are powers of 1024, and KB, MB, GB are powers of 1000.
type Size int64

// Set implements [flag.Value].
func (s *Size) Set(text string) error {
	text = strings.ToLower(text)
	digits, isHex := strings.CutPrefix(text, "0x")
	base := 16
	var unit uint64 = 1
	if !isHex {
		digits, base = strings.TrimRight(text, "kmgib"), 10
		unit = unitSize(text[len(digits):])
	}
	n, err := strconv.ParseUint(digits, base, 64)
	switch {
	case unit == 0 || errors.Is(err, strconv.ErrSyntax):
		return errors.New("want a number of bytes, such as 4096, 0x1000 or 4K")
	case n > math.MaxInt64/unit:
		return errors.New("too large")
	}
	*s = Size(n * unit)
	return nil
}

// unitSize returns 0 for what is not a unit.
func unitSize(unit string) uint64 {
	return map[string]uint64{
		"": 1, "b": 1,
		"k": 1 << 10, "kib": 1 << 10, "kb": 1e3,
		"m": 1 << 20, "mib": 1 << 20, "mb": 1e6,
		"g": 1 << 30, "gib": 1 << 30, "gb": 1e9,
	}[unit]
}

// String rounds s for people to read: "512 B", "1.5 MiB".
func (s Size) String() string {
	for i, unit := range [...]string{"GiB", "MiB", "KiB"} {
		if one := Size(1) << (30 - 10*i); s >= one {
			return fmt.Sprintf("%.1f %s", float64(s)/float64(one), unit)
		}
	}
	return fmt.Sprintf("%d B", int64(s))
}
