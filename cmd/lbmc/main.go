// Lbmc compiles Lisp scripts to .lbmz blobs for firmware and to the files of stock VESC devices.
// It also checks scripts, and compresses and decodes files in every format of package compression.
//
//	lbmc blink.lisp       # writes blink.lbmz
//	lbmc -d blink.lbmz    # prints its text
//
// lbmc -h lists the flags, and docs/lbmc.md is the manual.
package main

import (
	"errors"
	"flag"
	"io"
	"os"
	"syscall"

	"github.com/lbm-go/lbm/cmd/internal/cli"
	"github.com/lbm-go/lbm/compression/vesc"
	"github.com/lbm-go/lbm/lisp/device"
)

func main() { os.Exit(run(os.Args[1:])) }

// A command is one run of lbmc.
type command struct {
	*options
	stderr    *messageStream
	temporary temporaryFiles
	protected protectedFiles
	store     vesc.Store
	profile   *device.Profile // nil without -device
}

func run(args []string) (exitCode int) {
	c := &command{stderr: newMessageStream(os.Stderr)}
	var err error
	switch c.options, err = parseOptions(args); {
	case errors.Is(err, flag.ErrHelp):
		return c.conclude("", printText(usage))
	case err != nil:
		c.stderr.println("lbmc: " + err.Error())
		c.stderr.println("Run 'lbmc -h' for help.")
		return cli.ExitUsage
	case c.version:
		return c.conclude("", printText(cli.Version("lbmc")+"\n"))
	}

	cli.BeforeDying(func() {
		c.temporary.abandon()
		c.stderr.abandon()
	}, os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	if c.mode == modeEmit {
		return c.conclude(c.decoderDir, c.emitDecoder())
	}
	if err := c.openStore(); err != nil {
		return c.conclude(c.packagesDir, err)
	} else if err := c.loadProfile(); err != nil {
		return c.conclude("-device", err)
	}
	for _, name := range c.files {
		c.protected.addInput(name)
	}
	for _, name := range c.files {
		exitCode = max(exitCode, c.conclude(displayName(name), c.process(name)))
	}
	return exitCode
}

// openStore is -packages.
func (c *command) openStore() error {
	if c.packagesDir == "" {
		return nil
	}
	info, err := os.Stat(c.packagesDir)
	if err == nil && !info.IsDir() {
		return errors.New("-packages wants a folder: a checkout of github.com/vedderb/vesc_pkg")
	}
	c.store = vesc.Store{FS: os.DirFS(c.packagesDir), Name: c.packagesDir}
	return err
}

// loadProfile is -device.
func (c *command) loadProfile() (err error) {
	if c.device != "" {
		c.protected.add(c.device, "the profile "+c.device)
		c.profile, err = device.Load(c.device)
	}
	return asSourceError(err)
}

func (c *command) process(name string) error {
	in, err := openInput(name)
	if err != nil {
		return err
	}
	defer in.close()
	switch c.mode {
	case modeDecode:
		return c.decode(in)
	case modeList:
		return c.list(in)
	case modeCheck:
		return c.check(in)
	case modeFormat:
		return c.reformat(in)
	case modeCompare:
		return c.compare(in)
	default:
		return c.encode(in)
	}
}

// conclude reports how the work on the named file ended, and returns its exit code.
func (c *command) conclude(name string, err error) int {
	if err == nil {
		return cli.ExitOK
	}
	if err != errWarned {
		c.stderr.println(describe(name, err))
	}
	if detailed := new(detailedError); errors.As(err, detailed) {
		for _, line := range detailed.details {
			c.stderr.println(line)
		}
	}
	return cli.ExitFailure
}

func printText(text string) error {
	_, err := io.WriteString(os.Stdout, text)
	return inFile(stdoutName, err)
}
