package link

import (
	"bytes"
	"encoding/binary"

	"github.com/lbm-go/lbm/compression/vesc"
)

// A flash is what has been written to a part of a device's flash since that was erased.
type flash []byte

// maxPage is the most bytes of a QML page with its header, and maxRead the most that one request reads.
const maxPage, maxRead = 128 << 10, 502

// write answers a request to write. Flash can only have bits cleared.
func (f *flash) write(reply packet, request *fields, size int) packet {
	offset, data := request.int32(), request.rest
	fits := !request.short && offset >= 0 && offset <= size-len(data)
	if fits {
		*f = append(*f, bytes.Repeat([]byte{0xFF}, max(0, offset+len(data)-len(*f)))...)
		for i, b := range data {
			(*f)[offset+i] &= b
		}
	}
	return reply.bool(fits).int32(offset)
}

// whole returns the header and the content, or nil unless they are all there and agree.
func (f flash) whole() []byte {
	const crcAt, flagsAt = 4, 6
	if len(f) <= headerSize {
		return nil
	}
	end := headerSize + int64(binary.BigEndian.Uint32(f))
	if end > int64(len(f)) || vesc.CRC16(f[flagsAt:end]) != binary.BigEndian.Uint16(f[crcAt:]) {
		return nil
	}
	return f[:end]
}

// flags returns those in the header, or 0.
func (f flash) flags() byte {
	if f.whole() == nil {
		return 0
	}
	return f[headerSize-1]
}

// read answers a request to read, or returns nil if that is out of range.
func (f flash) read(reply packet, request *fields) packet {
	count, offset, whole := request.int32(), request.int32(), f.whole()
	if whole == nil {
		return reply.int32(0).int32(0)
	}
	content := whole[headerSize:]
	if request.short || count < 0 || count > maxRead || offset < 0 || offset > len(content)-count {
		return nil
	}
	return reply.int32(len(content)).int32(offset).bytes(content[offset : offset+count]...)
}
