package metaword_test

import (
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/lbm-go/lbm/compression/metaword"
)

type (
	word  = metaword.Word
	words = []word
	track = metaword.Track
)

func ExampleCompress() {
	tracks, err := metaword.Compress([]metaword.Word{5, 7, 7, 7, 0, 0, 0, 0})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%012o\n", tracks[0].Words)
	fmt.Println(tracks[0].Expand(nil))
	// Output:
	// [000001000004 000000000005 000000000007 000000100004]
	// [5 7 7 7 0 0 0 0] <nil>
}

func pze(address, tag, decrement word) word { return decrement<<18 | tag<<15 | address }

func repeat(w word, n int) words { return slices.Repeat(words{w}, n) }

// distinct returns n words of which none repeats or is common.
func distinct(n int) (list words) {
	for i := range n {
		list = append(list, word(1000+i))
	}
	return list
}

func roundTrip(t *testing.T, plain words) []track {
	t.Helper()
	tracks, err := metaword.Compress(plain)
	if err != nil {
		t.Fatal(err)
	}
	var got words
	stored := 0
	for i, track := range tracks {
		if i < len(tracks)-1 && len(track.Words) != metaword.TrackSize {
			t.Fatalf("track %d of %d has %d words", i, len(tracks), len(track.Words))
		}
		if got, err = track.Expand(got); err != nil {
			t.Fatal(err)
		}
		stored += len(track.Words)
	}
	if !slices.Equal(got, plain) || stored > len(plain) {
		t.Fatalf("%d words were stored as %d and came back as %d others", len(plain), stored, len(got))
	}
	return tracks
}

func TestWorkedExample(t *testing.T) {
	const sixTimes = 0o010101010101 // each word holds one BCD character six times
	const A, C, D, E, L, S, T, V, Z = 0o21 * sixTimes, 0o23 * sixTimes, 0o24 * sixTimes, 0o25 * sixTimes,
		0o43 * sixTimes, 0o62 * sixTimes, 0o63 * sixTimes, 0o65 * sixTimes, 0o71 * sixTimes
	got := roundTrip(t, words{A, C, E, D, D, D, 0, 0, 0, S, Z, Z, L, V, T})
	want := []track{{Compressed: true, Words: words{
		pze(6, 0, 3), A, C, E, D,
		pze(3, 1, 0),
		pze(3, 0, 1), S, Z,
		pze(3, 0, 3), L, V, T,
	}}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestLayout(t *testing.T) {
	// This quantum takes all of a track but its last word.
	almostFull := slices.Concat(distinct(461), repeat(7, 9))
	stored := slices.Concat(words{pze(470, 0, 461)}, distinct(461), words{7})
	compressed := func(parts ...words) track { return track{Compressed: true, Words: slices.Concat(parts...)} }

	for name, test := range map[string]struct {
		plain words
		want  []track
	}{
		"nothing": {},
		"every common word": {
			slices.Concat(repeat(0, 2), repeat(0o606060606060, 2), repeat(1<<36-1, 2), repeat(1<<35, 2),
				repeat(1, 2), repeat(0x555555555, 2), repeat(0xaaaaaaaaa, 2)),
			[]track{compressed(words{pze(2, 1, 0), pze(2, 2, 0), pze(2, 3, 0), pze(2, 4, 0), pze(2, 5, 0), pze(2, 6, 0), pze(2, 7, 0)})},
		},
		"verbatim, then common": {words{8, 9, 0, 0, 0}, []track{compressed(words{pze(5, 1, 2), 8, 9})}},
		"the largest total":     {repeat(7, 32767), []track{compressed(words{pze(32767, 0, 0), 7})}},
		"one more":              {repeat(7, 32768), []track{compressed(words{pze(32767, 0, 0), 7, pze(1, 0, 1), 7})}},
		"the empty metaword": {
			slices.Concat(almostFull, repeat(8, 3)),
			[]track{compressed(stored, words{0}), compressed(words{pze(3, 0, 0), 8})},
		},
		"a common word fits the last place": {
			slices.Concat(almostFull, repeat(0, 3)),
			[]track{compressed(stored, words{pze(3, 1, 0)})},
		},
		"plain, compressed and plain": {
			slices.Concat(distinct(464), almostFull, words{8, 9}),
			[]track{{Words: distinct(464)}, compressed(stored, words{0}), {Words: words{8, 9}}},
		},
	} {
		if diff := cmp.Diff(test.want, roundTrip(t, test.plain)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestRandomRuns(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for range 300 {
		var plain words
		longest, rarity := 2+random.IntN(5), 1+random.IntN(400)
		for range random.IntN(3000) {
			n := 1
			if random.IntN(rarity) == 0 {
				n = 1 + random.IntN(longest)
			}
			plain = append(plain, repeat(word(random.IntN(2+rarity)), n)...)
		}
		roundTrip(t, plain)
	}
}

func TestImplausibleTracks(t *testing.T) {
	for want, stored := range map[string]words{
		"word 0 of a track: a metaword's prefix":       {1<<33 | pze(1, 1, 0)},
		"word 1 of a track: a metaword has more":       {pze(1, 1, 0), pze(1, 0, 2), 8, 9},
		"word 0 of a track: a metaword names a common": {pze(0, 1, 0)},
		"word 0 of a track: a quantum runs past":       {pze(3, 0, 1), 8},
		"word 0 of a track: an empty metaword":         {0, pze(1, 1, 0)},
		"word 1 of a track: the word has more than 36": {pze(1, 0, 1), 1 << 36},
		"word 464 of a track: the track is too long":   repeat(pze(1, 1, 0), 465),
	} {
		got, err := track{Compressed: true, Words: stored}.Expand(words{5})
		if !errors.Is(err, metaword.ErrCorrupt) || !strings.Contains(err.Error(), want) || len(got) != 1 {
			t.Errorf("got %d words and error %v, want %s", len(got), err, want)
		}
	}
	if tracks, err := metaword.Compress(words{1, 1 << 36}); err == nil {
		t.Errorf("a word of 37 bits was compressed to %v", tracks)
	}
}
