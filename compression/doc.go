// Package compression reads and writes streams and files without the caller
// minding whether, or how, they are compressed.
//
// [NewReader], [Open] and [FS] tell the [Format] from the first bytes and give
// the plain bytes. [NewWriter] and [Create] write a chosen format. A few bytes
// of input can stand for gigabytes, so set a maximum size when reading what
// others wrote. docs/compression.md is the guide, and compares the formats.
package compression
