package lbmz_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/lbm-go/lbm/compression/lbmz"
)

func TestTableNames(t *testing.T) {
	for name, want := range map[string]lbmz.Table{"1": lbmz.Table1, "small": lbmz.TableSmall} {
		var got lbmz.Table
		if err := got.UnmarshalText([]byte(name)); err != nil || got != want || string(must(got.MarshalText())) != name {
			t.Errorf("%q gave table %v and error %v", name, got, err)
		}
	}
	for _, name := range []string{"", "0", "2", "large"} {
		table := lbmz.TableSmall
		err := table.UnmarshalText([]byte(name))
		if err == nil || !strings.Contains(err.Error(), "want 1 or small") || table != lbmz.TableSmall {
			t.Errorf("%q gave table %v and error %v", name, table, err)
		}
	}
}

func TestBlobTellsItsTable(t *testing.T) {
	for asked, want := range map[lbmz.Table]lbmz.Table{0: lbmz.Table1, lbmz.Table1: lbmz.Table1, lbmz.TableSmall: lbmz.TableSmall} {
		if got := open(t, encode(t, sample(), lbmz.Options{Table: asked})).Table(); got != want {
			t.Errorf("asked for table %v, got %v", asked, got)
		}
	}
}

func TestUnknownTableIsRefusedByName(t *testing.T) {
	const unknown = lbmz.TableSmall + 1
	_, encodeErr := lbmz.Encode(sample(), lbmz.Options{Table: unknown})
	_, filesErr := lbmz.CFiles(unknown)
	_, marshalErr := unknown.MarshalText()
	_, openErr := lbmz.Open(sealed(lbmz.Magic + "\x13\x00\x08\x00"))
	for i, err := range []error{encodeErr, filesErr, marshalErr, openErr} {
		if err == nil || !strings.Contains(err.Error(), "table 3") || !strings.Contains(err.Error(), "1 or small") {
			t.Errorf("call %d: got %v", i, err)
		}
	}
	if !errors.Is(openErr, lbmz.ErrVersion) {
		t.Errorf("Open gave %v", openErr)
	}
}
