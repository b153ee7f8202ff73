package device

import (
	"embed"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/internal/analysis"
	"github.com/lbm-go/lbm/lisp/internal/sim"
	"github.com/lbm-go/lbm/lisp/internal/value"
	"github.com/lbm-go/lbm/tokpar"
)

// maxFileSize is the most bytes in one file of a profile, and maxFiles the most files in a profile.
const maxFileSize, maxFiles = 1 << 20, 100

//go:embed profiles
var embedded embed.FS

// shipped lists the profiles that Load knows by name.
var shipped = []string{
	"vesc", "vesc-express", "vesc@6.05", "vesc@6.06", "vesc-express@6.05", "vesc-express@6.06",
	"vesc-express-psram", "dash35b", "dash16", "vdisp", "vbms16", "vbms32",
}

// Load reads a profile: one that docs/simulator.md lists, such as "vesc" or "vesc-express", or the file at any other path.
// A fault in a file is a [*lisp.Error] with its position.
func Load(name string) (*Profile, error) {
	at := location{path: name}
	if slices.Contains(shipped, name) {
		at = shippedLocation(name)
	}
	p, err := load(name, at)
	if errors.Is(err, fs.ErrNotExist) && !errors.As(err, new(*lisp.Error)) {
		return nil, fmt.Errorf("unknown device %q: it is not %s or %s, and there is no such file",
			name, strings.Join(shipped[:len(shipped)-1], ", "), shipped[len(shipped)-1])
	}
	return p, err
}

// LoadFS is Load for the file called name in fsys, where the files that it extends are found too.
func LoadFS(fsys fs.FS, name string) (*Profile, error) { return load(name, location{fsys, name}) }

// Plain returns the profile of no device at all, for running any script on virtual time. It has the whole
// language, no functions and no limits. Its one input, event, sends a message to the script's event handler.
func Plain() *Profile {
	p, err := load("plain", shippedLocation("plain"))
	if err != nil {
		panic(err)
	}
	p.plain = true
	return p
}

// A location is where a file of a profile is: in fsys, or on the disk if that is nil.
type location struct {
	fsys fs.FS
	path string
}

func shippedLocation(name string) location { return location{embedded, "profiles/" + name + ".lisp"} }

// sibling returns the location of a path that the file at l names.
func (l location) sibling(name string) location {
	if l.fsys != nil {
		return location{l.fsys, path.Join(path.Dir(l.path), name)}
	} else if filepath.IsAbs(name) {
		return location{path: name}
	}
	return location{path: filepath.Join(filepath.Dir(l.path), name)}
}

// String returns the name of the file in messages, which tells it from every other.
func (l location) String() string {
	if files, ok := l.fsys.(embed.FS); ok && files == embedded {
		return "<" + l.path + ">"
	} else if l.fsys == nil {
		return filepath.Clean(l.path)
	}
	return l.path
}

func (l location) read() (text string, err error) {
	var f io.ReadCloser
	if l.fsys == nil {
		f, err = os.Open(l.path)
	} else {
		f, err = l.fsys.Open(l.path)
	}
	if err != nil {
		return "", err
	}
	defer f.Close()
	data, err := io.ReadAll(io.LimitReader(f, maxFileSize+1))
	if len(data) > maxFileSize {
		return "", fmt.Errorf("%s is larger than the limit of %d bytes for a profile", l, maxFileSize)
	}
	return string(data), err
}

// A loader reads the declarations of a profile and of those that it extends.
type loader struct {
	*Profile
	// open lists the files that are being read, outermost first.
	open []string
	// choosesLibraries says that some file has a libraries form.
	choosesLibraries bool
	lacking          []string
}

func load(name string, at location) (*Profile, error) {
	l := &loader{Profile: &Profile{
		name: name, limits: Limits{FormTime: sim.DefaultFormTime},
		builtins: map[string]bool{}, functions: map[string]*function{}, inputs: map[string]*function{},
		constants: map[string]value.Value{}, sets: map[string]map[string]value.Value{},
		quirks: map[string]bool{}, setUp: map[string]bool{},
	}}
	if err := l.readFile(at); err != nil {
		return nil, err
	}
	l.settleBuiltins()
	// A trial shows the faults in the profile's code now, and not when a script is run.
	trial, err := l.New(Options{Lisp: lisp.Options{Stdout: io.Discard}})
	if err != nil {
		return nil, err
	}
	trial.Close()
	return l.Profile, nil
}

// settleBuiltins works out which of the language's names the device has, once every file is read.
func (l *loader) settleBuiltins() {
	l.addBuiltins(core)
	if !l.choosesLibraries {
		for _, names := range builtinLibraries {
			l.addBuiltins(names)
		}
	}
	for _, name := range l.lacking {
		delete(l.builtins, name)
	}
	for name := range l.functions {
		delete(l.builtins, name)
	}
	for name := range l.constants {
		delete(l.builtins, name)
	}
}

// readFile takes in the declarations of a file, unless it has done so before.
func (l *loader) readFile(at location) error {
	name := at.String()
	switch {
	case slices.Contains(l.open, name):
		return fmt.Errorf("%s extends itself", name)
	case slices.ContainsFunc(l.files, func(f file) bool { return f.name == name }):
		return nil
	case len(l.open)+len(l.files) == maxFiles:
		return fmt.Errorf("a profile has at most %d files", maxFiles)
	}
	text, err := at.read()
	if err != nil {
		return err
	}
	l.open = append(l.open, name)
	code, err := l.readForms(at, text)
	if err != nil {
		return err
	}
	l.open = l.open[:len(l.open)-1]
	l.files = append(l.files, file{name, code})
	return nil
}

// readForms takes in the declarations of text, and returns the rest of it, with each form at its old line and column.
func (l *loader) readForms(at location, text string) (string, error) {
	chars := &recorder{CharStream: tokpar.NewTextStream(strings.NewReader(text))}
	forms := analysis.NewReader(chars, false, func(tokpar.Token) {}, nil)
	var code strings.Builder
	for heading := true; ; {
		form, start, err := forms.Read()
		if syntax := new(tokpar.Error); errors.As(err, &syntax) {
			return "", errorAt(at, syntax.Pos, errors.New(syntax.Msg))
		} else if err != nil {
			return code.String(), nil // the end
		}
		source, isDeclaration := chars.cut(at.String()), true
		if headOf(form) != "extends" {
			heading = false
			isDeclaration, err = l.declare(form, source)
		} else if heading {
			err = l.extend(at, form)
		} else {
			err = errors.New("extends must come before every other form")
		}
		if errors.As(err, new(*lisp.Error)) {
			return "", err
		} else if err != nil {
			_, line, column := start.Unpack()
			return "", errorAt(at, tokpar.Pos{Line: line, Column: column}, err)
		} else if isDeclaration {
			code.WriteString(gapOf(source.text).String())
		} else {
			code.WriteString(source.text)
		}
	}
}

func (l *loader) extend(at location, form value.Value) error {
	for _, base := range arguments(form) {
		var err error
		if b := base.Buffer(); b != nil && strings.Contains(string(b.Text()), "@") && slices.Contains(shipped, string(b.Text())) {
			err = l.readFile(shippedLocation(string(b.Text()))) // no symbol can spell it
		} else if b != nil {
			err = l.readFile(at.sibling(string(b.Text())))
		} else if base.IsSymbol() && slices.Contains(shipped, base.Symbol().Name) {
			err = l.readFile(shippedLocation(base.Symbol().Name))
		} else {
			err = fmt.Errorf("extends: expected %s or a path in double quotes, got %s", strings.Join(shipped, ", "), base.Brief())
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func errorAt(at location, pos tokpar.Pos, err error) *lisp.Error {
	return &lisp.Error{Pos: lisp.Position{File: at.String(), Line: pos.Line, Column: pos.Column}, Message: err.Error(), Err: err}
}
