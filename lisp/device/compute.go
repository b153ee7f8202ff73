package device

import (
	"archive/zip"
	"bytes"
	"crypto/aes"
	"crypto/cipher"
	"fmt"
	"hash/crc32"
	"io"
	"math/big"
	"slices"

	"github.com/lbm-go/lbm/lisp"
)

// maxUnzipped is the most bytes of a file that zip-extract gives.
const maxUnzipped = 64 << 20

// computations are the primitives that only compute.
var computations = &lisp.Extension{Name: "computations", Functions: []lisp.Function{
	{Form: "(crc-16 data)", Run: func(c lisp.Call) lisp.Value { return lisp.Int(int64(crc16(c.Bytes(0)))) }},
	{Form: "(crc-32 data initial)", Run: func(c lisp.Call) lisp.Value {
		return c.NewInt(lisp.TypeU32, int64(crc32.Update(uint32(c.Int(1)), crc32.IEEETable, c.Bytes(0))))
	}},
	{Form: "(aes-ctr key counter data start count)", Run: aesCounter},
	{Form: "(zip-entries archive)", Run: zipEntries},
	{Form: "(zip-extract archive name-or-index)", Run: zipExtract},
}}

func refuse(c lisp.Call, format string, args ...any) {
	c.Fail("eval_error", "%w", refusal(fmt.Sprintf(format, args...)))
}

// crc16 returns the CRC-16/XMODEM of data.
func crc16(data []byte) (crc uint16) {
	for _, b := range data {
		crc ^= uint16(b) << 8
		for range 8 {
			crc = crc<<1 ^ 0x1021*(crc>>15)
		}
	}
	return crc
}

// aesCounter encrypts part of data in place, and advances the counter past every block that it has begun.
func aesCounter(c lisp.Call) lisp.Value {
	block, err := aes.NewCipher(c.Bytes(0))
	counter, data, start, count := c.WritableBytes(1), c.WritableBytes(2), c.Int(3), c.Int(4)
	switch {
	case err != nil:
		refuse(c, "the key must have 16, 24 or 32 bytes")
	case len(counter) != aes.BlockSize:
		refuse(c, "the counter must have 16 bytes")
	case start < 0 || count < 0 || start > int64(len(data))-count:
		refuse(c, "%d bytes from %d are not within the data", count, start)
	}
	part := data[start : start+count]
	cipher.NewCTR(block, counter).XORKeyStream(part, part)
	next := new(big.Int).SetBytes(counter)
	next.Add(next, big.NewInt((count+aes.BlockSize-1)/aes.BlockSize))
	next.SetBit(next, 8*aes.BlockSize, 0).FillBytes(counter)
	return yes
}

func zipFiles(c lisp.Call) []*zip.File {
	data := c.Bytes(0)
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if archive == nil {
		refuse(c, "cannot read the archive: %v", err)
	}
	return archive.File
}

func zipEntries(c lisp.Call) lisp.Value {
	var entries []lisp.Value
	for _, f := range zipFiles(c) {
		entries = append(entries, c.NewList(c.NewText(f.Name), lisp.Int(int64(f.UncompressedSize64))))
	}
	return c.NewList(entries...)
}

func zipExtract(c lisp.Call) lisp.Value {
	files := zipFiles(c)
	var i int64
	if name, ok := c.Arg(1).Text(); ok {
		i = int64(slices.IndexFunc(files, func(f *zip.File) bool { return f.Name == name }))
	} else {
		i = c.Int(1)
	}
	if i < 0 || i >= int64(len(files)) {
		refuse(c, "the archive has no file %s", c.Arg(1).Abbreviate(60))
	} else if files[i].UncompressedSize64 > maxUnzipped {
		refuse(c, "the file is larger than the limit of %d bytes", maxUnzipped)
	}
	var data []byte
	r, err := files[i].Open()
	if err == nil {
		data, err = io.ReadAll(r) // it fails beyond the stated size
	}
	if err != nil {
		refuse(c, "cannot read the archive: %v", err)
	}
	return c.Convert(data)
}
