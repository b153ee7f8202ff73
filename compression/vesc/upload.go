package vesc

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
)

// A Program is a script and the files that it imports.
type Program struct {
	Script  []byte
	Imports []Import
}

// An Import is a file that the firmware finds by the symbol of an (import "path" 'symbol).
type Import struct {
	Symbol string
	Data   []byte // without the NUL that is stored after it
	Path   string // as the form spells it; Compile sets it, and no file stores it
}

// MaxImports is the most imports that the firmware accepts.
const MaxImports = 499

const (
	flagsSize        = 2
	uploadHeaderSize = 4 + 2 + flagsSize // a length, a checksum and the flags
	placeSize        = 4 + 4             // the offset and the size of an import
	alignment        = 4                 // of an import, which may be machine code
)

// EncodeUpload returns p as VESC Tool writes it to a device's flash.
func EncodeUpload(p *Program) ([]byte, error) {
	body, err := p.encode()
	if err != nil {
		return nil, fmt.Errorf("VESC upload: %w", err)
	}
	upload := binary.BigEndian.AppendUint32(nil, uint32(len(body)-flagsSize))
	upload = binary.BigEndian.AppendUint16(upload, CRC16(body))
	return append(upload, body...), nil
}

// DecodeUpload verifies an upload and returns its program, which refers to the bytes of data.
func DecodeUpload(data []byte) (*Program, error) {
	p, err := decodeUpload(data)
	if err != nil {
		return nil, fmt.Errorf("VESC upload: %w", err)
	}
	return p, nil
}

func decodeUpload(data []byte) (*Program, error) {
	if len(data) > MaxSize {
		return nil, overMaxSize()
	} else if len(data) < uploadHeaderSize {
		return nil, corrupt("it ends within its header")
	}
	claimed, held := int64(binary.BigEndian.Uint32(data)), int64(len(data)-uploadHeaderSize)
	// What is read back from a device ends in erased flash.
	if claimed > held || len(bytes.Trim(data[uploadHeaderSize+claimed:], "\xff")) > 0 {
		return nil, corrupt("it claims %d bytes of code, and holds %d", claimed, held)
	}
	body := data[uploadHeaderSize-flagsSize : uploadHeaderSize+claimed]
	if CRC16(body) != binary.BigEndian.Uint16(data[4:]) {
		return nil, corrupt("its checksum does not match")
	}
	return decodeProgram(body)
}

// encode returns the flags and the code.
func (p *Program) encode() ([]byte, error) {
	if bytes.IndexByte(p.Script, 0) >= 0 {
		return nil, errors.New("the script holds a NUL, where the firmware would stop reading")
	} else if len(p.Imports) > MaxImports {
		return nil, fmt.Errorf("%w: %d imports are over the firmware's limit of %d", ErrTooLarge, len(p.Imports), MaxImports)
	}
	end := int64(len(p.Script)) + 1 + 2
	for _, imported := range p.Imports {
		if imported.Symbol == "" || strings.Contains(imported.Symbol, "\x00") {
			return nil, fmt.Errorf("%q cannot be the symbol of an import", imported.Symbol)
		}
		end += int64(len(imported.Symbol)) + 1 + placeSize
	}
	offsets := make([]int64, len(p.Imports))
	for i, imported := range p.Imports {
		offsets[i] = (end + alignment - 1) / alignment * alignment
		end = offsets[i] + int64(len(imported.Data)) + 1
	}
	if uploadHeaderSize+end > MaxSize {
		return nil, overMaxSize()
	}

	body := make([]byte, flagsSize+end)
	code := body[flagsSize:]
	table := append(append(code[:0], p.Script...), 0)
	table = binary.BigEndian.AppendUint16(table, uint16(len(p.Imports)))
	for i, imported := range p.Imports {
		table = append(append(table, imported.Symbol...), 0)
		table = binary.BigEndian.AppendUint32(table, uint32(offsets[i]))
		table = binary.BigEndian.AppendUint32(table, uint32(len(imported.Data)+1))
		copy(code[offsets[i]:], imported.Data)
	}
	return body, nil
}

// decodeProgram is the reverse of encode.
func decodeProgram(body []byte) (*Program, error) {
	if len(body) < flagsSize {
		return nil, corrupt("its program ends within the flags")
	}
	code := body[flagsSize:]
	script, table, _ := bytes.Cut(code, []byte{0})
	p := &Program{Script: script[:len(script):len(script)]}
	if len(table) == 0 { // as it was before there were imports
		return p, nil
	} else if len(table) < 2 {
		return nil, corrupt("its table of imports is cut short")
	}
	count := int(binary.BigEndian.Uint16(table))
	if count > MaxImports {
		return nil, corrupt("it claims %d imports, and the most is %d", count, MaxImports)
	}
	table = table[2:]
	var total int64
	for range count {
		symbol, place, _ := bytes.Cut(table, []byte{0})
		if len(place) < placeSize {
			return nil, corrupt("its table of imports is cut short")
		}
		offset, size := int64(binary.BigEndian.Uint32(place)), int64(binary.BigEndian.Uint32(place[4:]))
		if offset+size > int64(len(code)) {
			return nil, corrupt("the import %.40q claims %d bytes at offset %d, in code of %d", symbol, size, offset, len(code))
		} else if total += size; total > int64(len(code)) {
			return nil, corrupt("its imports overlap")
		}
		data := bytes.TrimSuffix(code[offset:offset+size], []byte{0})
		p.Imports = append(p.Imports, Import{Symbol: string(symbol), Data: data[:len(data):len(data)]})
		table = place[placeSize:]
	}
	return p, nil
}

// CRC16 returns the checksum of an upload and of a packet, which is CRC-16/XMODEM.
func CRC16(data []byte) (crc uint16) {
	for _, b := range data {
		x := crc>>8 ^ uint16(b)
		x ^= x >> 4
		crc = crc<<8 ^ x<<12 ^ x<<5 ^ x
	}
	return crc
}
