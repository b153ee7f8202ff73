package lisp_test

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/lbm-go/lbm/"

// layers lists the packages from the lowest up. One stands for all below its folder too, and may import no later one.
var layers = strings.Fields(`tokpar compression gencodes
	lisp/internal/value lisp/internal/regcall lisp/internal/syntax lisp/internal/source lisp/internal/reader lisp/internal/code
	lisp/internal/compile lisp/internal/vm lisp/internal/builtin lisp/internal/analysis lisp/internal/host
	lisp lisp/internal/outward lisp/internal/sim lisp/ext lisp/debug lisp/pprof
	lisp/internal/keep lisp/format lisp/header lisp/minify lisp/lisptest/harness lisp/device
	lisp/editor lisp/lisptest lisp/internal/gendoc cmd/internal cmd examples`)

func layerOf(path string) int {
	for {
		if i := slices.Index(layers, path); i >= 0 || !strings.Contains(path, "/") {
			return i
		}
		path = path[:strings.LastIndex(path, "/")]
	}
}

func goList(t *testing.T, args ...string) []string {
	out, err := exec.Command("go", append([]string{"list"}, args...)...).Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

func TestImportsPointOneWay(t *testing.T) {
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...") {
		paths := strings.Fields(line)
		importer := strings.TrimPrefix(paths[0], module)
		for _, path := range paths[1:] {
			if path, isOurs := strings.CutPrefix(path, module); isOurs && layerOf(path) > layerOf(importer) {
				t.Errorf("%s imports %s", importer, path)
			}
		}
	}
}

func TestTheCoreCarriesOnlyWhatItNeeds(t *testing.T) {
	for _, path := range goList(t, "-deps", module+"lisp") {
		first, _, _ := strings.Cut(path, "/")
		if (strings.Contains(first, ".") && !strings.HasPrefix(path, module)) || slices.Contains([]string{"net", "image", "crypto"}, first) {
			t.Errorf("package lisp depends on %s", path)
		}
	}
}
