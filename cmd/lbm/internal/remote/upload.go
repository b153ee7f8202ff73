package remote

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path"
	"regexp"
	"strings"
	"time"

	"github.com/lbm-go/lbm/cmd/internal/build"
	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/device"
	"github.com/lbm-go/lbm/lisp/device/link"
)

// An Uploader takes a file to a device.
type Uploader struct {
	Client  *link.Client
	Profile *device.Profile
	Store   vesc.Store
	Minify  build.MinifyLevel
	// Force sends a script that has warnings.
	Force bool
	Warn  func(lisp.Warning)
	// Progress gets the steps, and on a terminal a bar.
	Progress   io.Writer
	IsTerminal bool

	// read holds the content of each file that the last script was made of.
	read map[string]string
}

// Upload checks source, an upload or a package, and then stores, verifies and starts it.
func (u *Uploader) Upload(ctx context.Context, name string) error {
	upload, err := u.pack(name)
	if err != nil {
		return fmt.Errorf("%w; the device is as it was", err)
	}
	err = u.Client.Upload(ctx, upload, u.showProgress)
	if u.IsTerminal {
		fmt.Fprint(u.Progress, "\r\x1b[K")
	}
	if err == nil {
		fmt.Fprintf(u.Progress, "lbm: %d bytes are stored, verified and started on the %v\n", len(upload), u.Client.Version())
	}
	return err
}

func (u *Uploader) showProgress(stage link.Stage, done, total int) {
	const width = 30
	if filled := width * done / max(total, 1); u.IsTerminal {
		step := map[link.Stage]string{link.Erasing: "erasing", link.Writing: "writing", link.Verifying: "verifying", link.Starting: "starting"}[stage]
		fmt.Fprintf(u.Progress, "\r%-10s[%-*s]", step, width, strings.Repeat("#", filled))
	}
}

// Stream checks source, and has the device evaluate it without storing it.
func (u *Uploader) Stream(ctx context.Context, name string) error {
	text, err := u.readFile(name)
	if err != nil {
		return err
	}
	p, err := u.check(lisp.Source{Name: name, Text: text})
	if err != nil {
		return err
	} else if len(p.Sources) > 1 {
		return errors.New("a stream cannot carry imports: upload the script")
	}
	stripped, err := p.Stripped(true)
	if err != nil {
		return err
	}
	return u.Client.Stream(ctx, stripped)
}

func (u *Uploader) readFile(name string) ([]byte, error) {
	if u.read == nil {
		u.read = map[string]string{}
	}
	content, err := readSmall(name)
	u.read[name] = string(content)
	return content, err
}

func readSmall(name string) ([]byte, error) {
	file, err := os.Open(name)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	content, err := io.ReadAll(io.LimitReader(file, vesc.MaxSize+1))
	if len(content) > vesc.MaxSize {
		return nil, fmt.Errorf("%s is larger than the limit of %v", name, cli.Size(vesc.MaxSize))
	}
	return content, err
}

func (u *Uploader) pack(name string) ([]byte, error) {
	u.read = nil
	content, err := u.readFile(name)
	if err != nil {
		return nil, err
	} else if vesc.Detect(bufio.NewReader(bytes.NewReader(content))) != "" {
		return u.repack(name, content)
	}
	p, err := u.check(lisp.Source{Name: name, Text: content})
	if err == nil && u.Minify != build.MinifyNone {
		_, err = p.Minify(build.MinifyOptions{Level: u.Minify})
	}
	if err != nil {
		return nil, err
	}
	_, upload, err := p.Upload(true)
	return upload, err
}

// repack checks the program of an upload or a package, and returns it unchanged as an upload.
func (u *Uploader) repack(name string, content []byte) ([]byte, error) {
	program, err := vesc.DecodeUpload(content)
	if err != nil {
		pkg, pkgErr := vesc.DecodePackage(content)
		if pkgErr != nil {
			return nil, cli.InFile(name, errors.Join(err, pkgErr))
		} else if program = pkg.Program; program == nil {
			return nil, fmt.Errorf("%s has no script", name)
		}
	}
	sources := []lisp.Source{{Name: name, Text: program.Script}}
	for _, imported := range program.Imports {
		sources = append(sources, importsOf(program, imported)...)
	}
	warnings, err := lisp.Check(name, bytes.NewReader(program.Script))
	if err != nil {
		return nil, err
	}
	onDevice, err := u.Profile.Check(sources)
	if err == nil {
		err = u.refuse(append(warnings, onDevice...))
	}
	if err != nil {
		return nil, err
	}
	return vesc.EncodeUpload(program)
}

// importsOf returns a file of an upload as a source for each path under which the program imports it.
func importsOf(program *vesc.Program, imported vesc.Import) (sources []lisp.Source) {
	form := regexp.MustCompile(`(?i)\(import\s*"([^"]*)"\s*'` + regexp.QuoteMeta(imported.Symbol) + `\s*\)`)
	texts := [][]byte{program.Script}
	for _, other := range program.Imports {
		texts = append(texts, other.Data)
	}
	for _, text := range texts {
		for _, found := range form.FindAllSubmatch(text, -1) {
			sources = append(sources, lisp.Source{Name: path.Base(string(found[1])), Import: string(found[1]), Text: imported.Data})
		}
	}
	return sources
}

func (u *Uploader) check(script lisp.Source) (*build.Program, error) {
	p, err := build.Gather(script, build.Options{ReadFile: u.readFile, Store: u.Store, NeedPackages: true, Profile: u.Profile})
	if err != nil {
		return nil, err
	}
	warnings, err := p.Check(p.Unbundled...)
	if err != nil {
		return nil, err
	}
	return p, u.refuse(warnings)
}

func (u *Uploader) refuse(warnings []lisp.Warning) error {
	for _, w := range warnings {
		u.Warn(w)
	}
	if len(warnings) > 0 && !u.Force {
		return errors.New("a script with warnings is not sent, unless you pass -force")
	}
	return nil
}

// AwaitSave returns when a file of the last script has changed, and then stayed the same for a moment.
func (u *Uploader) AwaitSave(ctx context.Context) error {
	const interval = 250 * time.Millisecond
	for before := u.read; ; {
		select {
		case <-ctx.Done():
			return context.Cause(ctx)
		case <-time.After(interval):
		}
		if err := u.Client.Ping(ctx); err != nil {
			return err
		}
		now := map[string]string{}
		for name := range u.read {
			content, _ := readSmall(name)
			now[name] = string(content)
		}
		if maps.Equal(now, before) && !maps.Equal(now, u.read) {
			return nil
		}
		before = now
	}
}
