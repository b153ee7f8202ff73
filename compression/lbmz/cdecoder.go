package lbmz

import (
	_ "embed"
	"fmt"
	"strings"
)

var (
	//go:embed c/lbmz.h
	cHeader string
	//go:embed c/lbmz.c
	cSource string
	//go:embed c/lbmz_table1.h
	cTable1 string
	//go:embed c/lbmz_table2.h
	cTable2 string
	//go:embed c/lbmz_lispbm.h
	cGlueHeader string
	//go:embed c/lbmz_lispbm.c
	cGlueSource string
)

// A CFile is a file of C source.
type CFile struct{ Name, Text string }

// CFiles returns the files that a firmware needs for the blobs of one table; zero means [Table1].
// lbmz.h and lbmz.c are a decoder in freestanding C99 that needs no other file. lbmz_lispbm.h
// and lbmz_lispbm.c run a blob in LispBM. docs/firmware.md describes them.
func CFiles(table Table) ([]CFile, error) {
	table, err := table.resolve()
	if err != nil {
		return nil, err
	}
	header, source := cDecoder(table)
	return []CFile{{"lbmz.h", header}, {"lbmz.c", source}, {"lbmz_lispbm.h", cGlueHeader}, {"lbmz_lispbm.c", cGlueSource}}, nil
}

// CDecoder returns the text of lbmz.h and lbmz.c, as [CFiles] does for [Table1].
func CDecoder() (header, source string) { return cDecoder(Table1) }

// cDecoder puts table where the files in the folder c have table 1.
func cDecoder(table Table) (header, source string) {
	arrays := [...]string{Table1: cTable1, TableSmall: cTable2}[table]
	return strings.Replace(cHeader, `#define LBMZ_TABLE "1"`, fmt.Sprintf("#define LBMZ_TABLE %q", table), 1),
		strings.Replace(cSource, `#include "lbmz_table1.h"`, arrays, 1)
}
