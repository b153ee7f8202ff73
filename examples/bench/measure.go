package main

import (
	"fmt"
	"runtime"
	"strings"
	"time"
)

// measure returns the least seconds that each engine takes for p, by the engine's name.
func measure(p program, runs int) (map[string]float64, error) {
	best := map[string]float64{}
	for range runs {
		for _, v := range p.versions {
			var answer strings.Builder
			runtime.GC() // no engine pays for another's garbage
			start := time.Now()
			err := v.run(&answer)
			seconds := time.Since(start).Seconds()
			if err != nil {
				return nil, fmt.Errorf("%s on %s: %w", p.name, v.engine, err)
			} else if got := strings.TrimSpace(answer.String()); got != p.answer {
				return nil, fmt.Errorf("%s on %s: the answer is %q, want %q", p.name, v.engine, got, p.answer)
			}
			if least, ok := best[v.engine]; !ok || seconds < least {
				best[v.engine] = seconds
			}
		}
	}
	return best, nil
}
