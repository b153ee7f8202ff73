package lbmz_test

import (
	"bytes"
	"io"
	"math"
	"math/rand/v2"
	"sync"
	"testing"
	"testing/iotest"

	"github.com/lbm-go/lbm/compression/internal/codectest"
	"github.com/lbm-go/lbm/compression/lbmz"
	"github.com/lbm-go/lbm/tokpar"
)

// eachReader calls check with the Readers of a packed and of a stored file.
func eachReader(t *testing.T, check func(r *lbmz.Reader, want []byte)) {
	for _, content := range [][]byte{bytes.Repeat(script(1500), 40), codectest.Noise(3000), nil} {
		for _, window := range []int{lbmz.NoWindow, lbmz.DefaultWindow} {
			r, _ := open(t, bundle(t, "file", string(content), window)).Import("file")
			check(r, content)
		}
	}
}

func TestReaderIsAnIOReader(t *testing.T) {
	eachReader(t, func(r *lbmz.Reader, want []byte) {
		if err := iotest.TestReader(r, want); err != nil {
			t.Error(err)
		}
	})
}

func TestReaderMethodsMix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	eachReader(t, func(r *lbmz.Reader, want []byte) {
		model := tokpar.NewByteStream(bytes.NewReader(want))
		for more := true; more; {
			n := random.IntN(tokpar.MaxPeek+2) - 1
			if more = model.More(); r.Peek(n) != model.Peek(n) || r.More() != more || r.Get() != model.Get() {
				t.Fatalf("Peek(%d), More or Get departs from a plain stream", n)
			}
			r.Drop(n)
			model.Drop(n)
			piece := make([]byte, random.IntN(4))
			size, _ := r.Read(piece)
			for _, c := range piece[:size] {
				if int(c) != model.Get() {
					t.Fatal("Read departs from a plain stream")
				}
			}
		}
		if r.Err() != nil {
			t.Error(r.Err())
		}
	})
}

func TestDropStopsAtTheEnd(t *testing.T) {
	eachReader(t, func(r *lbmz.Reader, _ []byte) {
		if r.Drop(math.MaxInt); r.More() || r.Err() != nil {
			t.Errorf("More is %v and Err is %v", r.More(), r.Err())
		}
	})
}

func TestReadingAllocatesNothing(t *testing.T) {
	b := open(t, encode(t, bytes.Repeat(sample()[20:], 200), lbmz.Options{}))
	const runs = 5
	var readers []*lbmz.Reader
	for range runs + 1 {
		readers = append(readers, b.Script())
	}
	piece := make([]byte, 100)
	allocations := testing.AllocsPerRun(runs, func() {
		r := readers[0]
		for readers = readers[1:]; r.Peek(1) >= 0; r.Get() {
			r.Read(piece)
		}
	})
	if allocations > 0 {
		t.Errorf("reading a script allocates %v times", allocations)
	}
}

func TestBlobServesManyGoroutines(t *testing.T) {
	b := open(t, goldenBundle(lbmz.Table1))
	want := readAll(t, b.Script())
	var group sync.WaitGroup
	for range 4 {
		group.Add(1)
		go func() {
			defer group.Done()
			if got, err := io.ReadAll(b.Script()); err != nil || !bytes.Equal(got, want) {
				t.Errorf("got %d of %d bytes, and error %v", len(got), len(want), err)
			}
		}()
	}
	group.Wait()
}
