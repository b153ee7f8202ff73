package vesc

import (
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
)

// A Package is the content of a .vescpkg file. Any field may be empty.
type Package struct {
	Name     string
	Markdown string // the description
	HTML     string // the description, rendered; without it VESC Tool renders Markdown
	Program  *Program

	QML        string // the page that VESC Tool shows for the device
	Fullscreen bool   // of that page
	Manifest   string // the text of pkgdesc.qml, which VESC Tool asks whether the package suits a device
}

const signature = "VESC Packet\x00"

// The names of the fields.
const (
	fieldName       = "name"
	fieldHTML       = "description"
	fieldMarkdown   = "description_md"
	fieldProgram    = "lispData"
	fieldQML        = "qmlFile"
	fieldManifest   = "pkgDescQml"
	fieldFullscreen = "qmlIsFullscreen"
)

// maxPackedQML is the most that VESC Tool writes to a device's flash for the page.
const maxPackedQML = 120<<10 - uploadHeaderSize

// EncodePackage returns p as a .vescpkg file.
func EncodePackage(p *Package) ([]byte, error) {
	data, err := p.encode()
	if err != nil {
		return nil, fmt.Errorf("VESC package: %w", err)
	}
	return data, nil
}

// DecodePackage verifies a .vescpkg file and returns its content.
// The memory that it takes follows what the file holds, not what it claims.
func DecodePackage(data []byte) (*Package, error) {
	p, err := decodePackage(data)
	if err != nil {
		return nil, fmt.Errorf("VESC package: %w", err)
	}
	return p, nil
}

func (p *Package) encode() (data []byte, err error) {
	var program []byte
	if p.Program != nil {
		if program, err = p.Program.encode(); err != nil {
			return nil, err
		}
	}
	if size := len(deflate([]byte(p.QML))); size > maxPackedQML {
		return nil, fmt.Errorf("%w: the QML page packs to %d bytes, and VESC Tool installs at most %d", ErrTooLarge, size, maxPackedQML)
	}
	fullscreen := "\x00"
	if p.Fullscreen {
		fullscreen = "\x01"
	}
	fields := []byte(signature)
	for _, field := range []struct{ name, data string }{
		{fieldName, p.Name},
		{fieldHTML, cmp.Or(p.HTML, p.Markdown)},
		{fieldMarkdown, p.Markdown},
		{fieldProgram, string(program)},
		{fieldQML, p.QML},
		{fieldManifest, p.Manifest},
		{fieldFullscreen, fullscreen},
	} {
		if field.data != "" {
			fields = append(append(fields, field.name...), 0)
			fields = append(binary.BigEndian.AppendUint32(fields, uint32(len(field.data))), field.data...)
		}
	}
	if len(fields) > MaxSize {
		return nil, overMaxSize()
	} else if data = deflate(fields); len(data) > MaxSize {
		return nil, overMaxSize()
	}
	return data, nil
}

func decodePackage(data []byte) (*Package, error) {
	fields, err := inflate(data)
	if err != nil {
		return nil, err
	}
	fields, ok := bytes.CutPrefix(fields, []byte(signature))
	if !ok {
		return nil, corrupt("its content does not start with %q", signature[:len(signature)-1])
	}
	var p Package
	for len(fields) > 0 {
		name, rest, _ := bytes.Cut(fields, []byte{0})
		if len(name) == 0 || len(rest) < 4 {
			return nil, corrupt("a field lacks its name or its size")
		}
		size := int64(binary.BigEndian.Uint32(rest))
		if rest = rest[4:]; size > int64(len(rest)) {
			return nil, corrupt("the field %.40q claims %d bytes, and %d are left", name, size, len(rest))
		} else if err := p.setField(string(name), rest[:size]); err != nil {
			return nil, err
		}
		fields = rest[size:]
	}
	if p.HTML == p.Markdown {
		p.HTML = ""
	}
	return &p, nil
}

// setField skips a field that it does not know, as VESC Tool does.
func (p *Package) setField(name string, data []byte) (err error) {
	switch name {
	case fieldName:
		p.Name = string(data)
	case fieldHTML:
		p.HTML = string(data)
	case fieldMarkdown:
		p.Markdown = string(data)
	case fieldProgram:
		if len(data) > 0 {
			p.Program, err = decodeProgram(data)
		}
	case fieldQML:
		p.QML = string(data)
	case fieldManifest:
		p.Manifest = string(data)
	case fieldFullscreen:
		p.Fullscreen = len(data) > 0 && data[0] != 0
	}
	return err
}

// deflate is Qt's qCompress: the size of plain, and a zlib stream.
func deflate(plain []byte) []byte {
	packed := bytes.NewBuffer(binary.BigEndian.AppendUint32(nil, uint32(len(plain))))
	z, _ := zlib.NewWriterLevel(packed, zlib.BestCompression) // the level is valid, and a Buffer cannot fail
	z.Write(plain)
	z.Close()
	return packed.Bytes()
}

func inflate(data []byte) ([]byte, error) {
	if len(data) > MaxSize {
		return nil, overMaxSize()
	} else if len(data) < 4 {
		return nil, corrupt("it ends within its header")
	}
	claimed, packed := int64(binary.BigEndian.Uint32(data)), bytes.NewReader(data[4:])
	z, err := zlib.NewReader(packed)
	if err == nil && claimed > MaxSize {
		return nil, fmt.Errorf("%w: it claims to unpack to %d bytes, over the limit of %d MiB", ErrTooLarge, claimed, MaxSize>>20)
	}
	var plain []byte
	if err == nil {
		plain, err = io.ReadAll(io.LimitReader(z, claimed+1))
	}
	switch size := int64(len(plain)); {
	case errors.Is(err, io.ErrUnexpectedEOF):
		return nil, corrupt("it is cut short")
	case err != nil:
		return nil, corrupt("%v", err)
	case size > claimed:
		return nil, corrupt("it unpacks to more than the %d bytes that it claims", claimed)
	case size < claimed:
		return nil, corrupt("it claims to unpack to %d bytes, and gives %d", claimed, size)
	case packed.Len() > 0:
		return nil, corrupt("%d bytes follow its end", packed.Len())
	}
	return plain, nil
}
