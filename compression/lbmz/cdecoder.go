package lbmz

import (
	_ "embed"
	"strings"
)

var (
	//go:embed c/lbmz.h
	cHeader string
	//go:embed c/lbmz.c
	cSource string
	//go:embed c/lbmz_table1.h
	cTable string
)

// CDecoder returns the text of lbmz.h and lbmz.c, a decoder in freestanding C99
// that needs no other file. docs/firmware.md describes it.
func CDecoder() (header, source string) {
	return cHeader, strings.Replace(cSource, `#include "lbmz_table1.h"`, cTable, 1)
}
