package examples_test

import (
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func page(t *testing.T, path string) string {
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

// TestTheGuidesCommands runs each line that starts with $, in a copy of the examples. In what it prints, ... stands for any lines.
func TestTheGuidesCommands(t *testing.T) {
	bin := t.TempDir()
	if out, err := exec.Command("go", "build", "-o", bin, "../cmd/...").CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	for _, guide := range []string{"../README.md", "../docs/devices.md"} {
		dir := t.TempDir()
		if err := os.CopyFS(filepath.Join(dir, "examples"), os.DirFS(".")); err != nil {
			t.Fatal(err)
		}
		commands := regexp.MustCompile("(?m)^\\$ ([^#\n]*).*\n((?:[^$`].*\n)*)").FindAllStringSubmatch(page(t, guide), -1)
		if len(commands) < 4 {
			t.Errorf("%s has only %d commands", guide, len(commands))
		}
		for _, command := range commands {
			words := strings.Fields(command[1])
			if words[0] == "cd" {
				dir = filepath.Join(dir, words[1])
				continue
			}
			cmd := exec.Command(filepath.Join(bin, words[0]), words[1:]...)
			cmd.Dir = dir
			out, err := cmd.CombinedOutput()
			want := strings.ReplaceAll(regexp.QuoteMeta(command[2]), "\\.\\.\\.\n", "(?s:.*)")
			if err != nil || !regexp.MustCompile("^"+want+"$").Match(out) {
				t.Errorf("%s: %s: %v, and it prints\n%.1000s", guide, command[1], err, out)
			}
		}
	}
}

func TestLinksLeadSomewhere(t *testing.T) {
	link, code, notInAnchor := regexp.MustCompile(`\]\(([^):#]*)(#[^)]*)?\)`), regexp.MustCompile("(?s)```.*?```|`[^`]*`"), regexp.MustCompile(`[^-\w \n#]`)
	filepath.WalkDir("..", func(path string, _ fs.DirEntry, _ error) error {
		if filepath.Ext(path) != ".md" || regexp.MustCompile("testdata|node_modules|gendoc").MatchString(path) {
			return nil
		}
		for _, m := range link.FindAllStringSubmatch(code.ReplaceAllString(page(t, path), ""), -1) {
			target := path
			if m[1] != "" {
				target = filepath.Join(filepath.Dir(path), m[1])
			}
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if m[2] != "" && !strings.Contains(strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(page(t, target)), ""), " ", "-"), "#-"+m[2][1:]+"\n") {
				t.Errorf("%s: %s has no heading %s", path, target, m[2])
			}
		}
		return nil
	})
}
