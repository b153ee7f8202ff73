package device_test

import (
	"testing"

	"github.com/lbm-go/lbm/lisp/device"
)

// Each test of lbm -test pays for a new device.
func BenchmarkNew(b *testing.B) {
	profile, err := device.Load("vesc-express")
	for err == nil && b.Loop() {
		_, err = profile.New(device.Options{})
	}
	if err != nil {
		b.Fatal(err)
	}
}
