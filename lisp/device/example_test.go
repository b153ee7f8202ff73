package device_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/lbm-go/lbm/lisp/device"
)

func Example() {
	profile, err := device.Load("vesc")
	if err != nil {
		log.Fatal(err)
	}
	d, err := profile.New(device.Options{OnCall: func(c device.Call) {
		if c.Name == "set-current" {
			fmt.Println(c.Time.Round(time.Second), c.Args)
		}
	}})
	if err != nil {
		log.Fatal(err)
	}
	defer d.Close()

	script := `(loopwhile t (set-current (bufget-u8 (second (can-recv-sid)) 0)))`
	if err := d.Start("remote.lisp", strings.NewReader(script)); err != nil {
		log.Fatal(err)
	}
	d.RunFor(context.Background(), time.Hour)
	d.Feed("can-sid", 0x10, []byte{25})
	d.RunFor(context.Background(), time.Second)
	// Output: 1h0m0s [25]
}
