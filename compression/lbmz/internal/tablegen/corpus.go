package main

import (
	"bytes"
	"errors"
	"io/fs"
	"math"
	"path"
	"strings"

	"github.com/lbm-go/lbm/compression/internal/strip"
	"github.com/lbm-go/lbm/tokpar"
)

// A sample is a stripped script to learn from.
type sample struct {
	family   string // scripts of one family share their habits, and count as one witness
	text     string
	inString []bool    // for each byte
	weight   []float64 // of a symbol that starts at each byte, and of the end
}

const (
	// corpusWeight is what the weights of a corpus add up to, whatever its size.
	corpusWeight = 400_000
	// linesWeight is the share of scripts taken to be compiled with their lines kept.
	linesWeight = 0.02
	// copySize is the length from which equal text in two scripts is taken for a copy.
	copySize = 40
)

// readCorpus returns the scripts that tokenize, family by family.
func readCorpus(scripts fs.FS) ([]sample, error) {
	var samples []sample
	err := fs.WalkDir(scripts, ".", func(name string, entry fs.DirEntry, err error) error {
		if ext := path.Ext(name); err != nil || entry.IsDir() || (ext != ".lisp" && ext != ".lbm") {
			return err
		}
		source, err := fs.ReadFile(scripts, name)
		family, _, _ := strings.Cut(name, "/")
		if s, ok := newSample(family, source, false); ok {
			withLines, _ := newSample(family, source, true)
			samples = append(samples, s, withLines)
		}
		return err
	})
	if err != nil {
		return nil, err
	} else if len(samples) == 0 {
		return nil, errors.New("there is no .lisp or .lbm script to train on")
	}
	weigh(samples)
	return samples, nil
}

func newSample(family string, source []byte, keepLines bool) (sample, bool) {
	var tokens []tokpar.Token
	text, err := strip.Text(source, keepLines, func(tok tokpar.Token) { tokens = append(tokens, tok) })
	s := sample{family, string(text), make([]bool, len(text)), make([]float64, len(text)+1)}
	if err != nil || len(text) == 0 {
		return s, false
	}
	end := 0
	for _, tok := range tokens {
		start := end + bytes.Index(text[end:], []byte(tok.Text))
		end = start + len(tok.Text)
		for i := start + 1; tok.Kind == tokpar.String && i < end-1; i++ {
			s.inString[i] = true
		}
	}
	for i := range s.weight {
		s.weight[i] = 1
		if keepLines {
			s.weight[i] = linesWeight
		}
	}
	return s, true
}

// weigh makes the corpus stand for scripts in general. Copied text counts once,
// a large family counts for less than its size, and so does the tail of a long script.
func weigh(samples []sample) {
	shareCopies(samples)
	familyWeight := map[string]float64{}
	for _, s := range samples {
		for _, w := range s.weight {
			familyWeight[s.family] += w
		}
	}
	var total float64
	for _, s := range samples {
		damping := math.Pow(max(familyWeight[s.family], 4000), 0.25)
		for i := range s.weight {
			s.weight[i] /= damping * math.Sqrt(float64(max(i, 2000)))
			total += s.weight[i]
		}
	}
	for _, s := range samples {
		for i := range s.weight {
			s.weight[i] *= corpusWeight / total
		}
	}
}

// shareCopies divides the weight of each place among the samples that have its text.
func shareCopies(samples []sample) {
	type holders struct {
		last   int     // the sample counted last, plus one
		weight float64 // of them all
	}
	around := func(s sample, i int) string {
		start := max(min(i-copySize/2, len(s.text)-copySize), 0)
		return s.text[start:min(start+copySize, len(s.text))]
	}
	seen := map[string]holders{}
	for n, s := range samples {
		for i, w := range s.weight {
			if h := seen[around(s, i)]; h.last != n+1 {
				seen[around(s, i)] = holders{n + 1, h.weight + w}
			}
		}
	}
	for _, s := range samples {
		for i := range s.weight {
			s.weight[i] /= max(seen[around(s, i)].weight, 1)
		}
	}
}
