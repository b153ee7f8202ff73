package main

import "github.com/lbm-go/lbm/compression/lbmz"

// check is -check. It compiles, so that it fails whenever compiling would.
func (c *command) check(in *input) error {
	c.window = lbmz.NoWindow // the quickest
	_, warned, err := c.compile(in)
	if err == nil && warned {
		return errWarned
	}
	return err
}

func (c *command) warn(p *program) (warned bool, err error) { return false, nil }
