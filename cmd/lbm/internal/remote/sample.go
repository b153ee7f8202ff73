package remote

import (
	"context"
	"math"
	"strconv"
	"strings"

	"github.com/lbm-go/lbm/lisp/device/link"
)

// Sample returns the value of each global or sensor on the device, or NaN. Globals come with its statistics, which is quick.
// Those that do not fit there, and sensors, take an expression, of which a device takes two in a second.
func Sample(ctx context.Context, client *link.Client, names []string) ([]float64, error) {
	stats, err := client.Stats(ctx, true)
	if err != nil {
		return nil, err
	}
	values, missing, source := make([]float64, len(names)), []int(nil), "(list"
	for i, name := range names {
		x, found := stats.Globals[strings.ToLower(name)]
		if values[i] = x; found {
			continue
		}
		values[i] = math.NaN()
		if isSensor := strings.Contains(name, "get-"); isSensor {
			missing, source = append(missing, i), source+" (ix (trap (to-float ("+name+"))) 1)"
		} else if stats.Partial {
			missing, source = append(missing, i), source+" (ix (trap (+ 0.0 "+name+")) 1)"
		}
	}
	if missing == nil {
		return values, nil
	}
	list, err := client.Eval(ctx, source+")")
	for i, word := range strings.Fields(strings.Trim(list, "()")) {
		if x, notNumber := strconv.ParseFloat(strings.TrimSuffix(word, "f32"), 64); notNumber == nil && i < len(missing) {
			values[missing[i]] = x
		}
	}
	return values, err
}
