// Package crypto gives scripts LispBM's SHA-256, AES, hex, big number and Reed-Solomon functions.
//
// Hashes, ciphers and arithmetic come from the standard library. A calculator cuts long arithmetic into slices that can be cancelled.
package crypto

import "github.com/lbm-go/lbm/lisp"

// Extension returns the crypto functions, for [lisp.Interp.Use].
func Extension() *lisp.Extension { return extension }

const introduction = "These are building blocks: padding and the chaining of blocks are left to the script.\n\n" +
	"A big number, or bignum, is a byte array that holds a whole number from 0 up in words of 4 bytes, least significant byte first. " +
	"An array of any other length is an `eval_error`. " +
	"As in LispBM, a result may have zero words at its end, so compare bignums with `bn-cmp`. " +
	"The time that their arithmetic takes depends on the numbers, which can give a secret key away.\n\n" +
	"The `rs-` functions guard a block of at most 255 bytes with a Reed-Solomon code. The block is a payload followed by an even " +
	"number of parity bytes, and half as many wrong bytes can be mended. The code is over GF(256) with the polynomial 0x11D, " +
	"and its first root is 2."

var extension = &lisp.Extension{Name: "crypto", Doc: introduction, ArityError: "type_error", Functions: []lisp.Function{
	{
		Form:    "(sha256 bytes)",
		Doc:     "Gives the 32 bytes of the SHA-256 hash of a whole byte array.",
		Example: `(str-part (bytes-to-hex (sha256 [97 98 99])) 0 8) => "ba7816bf"`,
		Run:     hashBytes,
	},
	{
		Form:    "(sha256-str text)",
		Doc:     "Gives the SHA-256 hash of a string without its zero byte.",
		Example: `(str-part (bytes-to-hex (sha256-str "abc")) 0 8) => "ba7816bf"`,
		Run:     hashText,
	},
	{
		Form:    "(aes128-enc key block)",
		Doc:     "Encrypts a block of 16 bytes with AES and a key of 16 bytes.",
		Example: `(bytes-to-hex (aes128-enc (bufcreate 16) (bufcreate 16))) => "66e94bd4ef8a2c3b884cfa59ca342b2e"`,
		Run:     blockCipher(16, encrypt),
	},
	{
		Form:    "(aes128-dec key block)",
		Doc:     "Undoes `aes128-enc`.",
		Example: `(let ((key (bufcreate 16))) (aes128-dec key (aes128-enc key "fifteen letters"))) => "fifteen letters"`,
		Run:     blockCipher(16, decrypt),
	},
	{
		Form:    "(aes256-enc key block)",
		Doc:     "Encrypts a block of 16 bytes with AES and a key of 32 bytes.",
		Example: `(bytes-to-hex (aes256-enc (bufcreate 32) (bufcreate 16))) => "dc95c078a2408989ad48a21492842087"`,
		Run:     blockCipher(32, encrypt),
	},
	{
		Form:    "(aes256-dec key block)",
		Doc:     "Undoes `aes256-enc`.",
		Example: `(let ((key (sha256-str "pw"))) (aes256-dec key (aes256-enc key "fifteen letters"))) => "fifteen letters"`,
		Run:     blockCipher(32, decrypt),
	},
	{
		Form:    "(bytes-to-hex bytes)",
		Doc:     "Gives a string with two hex digits for each byte.",
		Example: `(bytes-to-hex [1 171]) => "01ab"`,
		Run:     bytesToHex,
	},
	{
		Form:    "(hex-to-bytes text)",
		Doc:     "Undoes `bytes-to-hex`, for small or capital letters. Anything but pairs of hex digits is an `eval_error`.",
		Example: `(hex-to-bytes "01AB") => [1 171]`,
		Run:     hexToBytes,
	},
	{
		Form:    "(bn-from-u32 n)",
		Doc:     "Gives the bignum for a number, which is taken as a `u32`.",
		Example: `(bn-from-u32 258) => [2 1 0 0]`,
		Run:     fromWord,
	},
	{
		Form:    "(bn-to-u32 a)",
		Doc:     "Gives a bignum as a `u32`. It is an `eval_error` if it does not fit.",
		Example: `(bn-to-u32 [2 1 0 0]) => 258u32`,
		Run:     toWord,
	},
	{
		Form:    "(bn-from-bytes bytes)",
		Doc:     "Gives the bignum for bytes that have the most significant first. Their count must be a multiple of 4.",
		Example: `(bn-from-bytes [0 0 1 2]) => [2 1 0 0]`,
		Run:     fromBytes,
	},
	{
		Form:    "(bn-to-bytes a)",
		Doc:     "Undoes `bn-from-bytes`.",
		Example: `(bn-to-bytes [2 1 0 0]) => [0 0 1 2]`,
		Run:     toBytes,
	},
	{
		Form:    "(bn-cmp a b)",
		Doc:     "Gives -1, 0 or 1 as the bignum `a` is less than, equal to or greater than `b`.",
		Example: `(bn-cmp (bn-from-u32 1) (bn-from-u32 2)) => -1`,
		Run:     compare,
	},
	{
		Form:    "(bn-add a b)",
		Doc:     "Adds two bignums.",
		Example: `(bn-add [255 255 255 255] [2 0 0 0]) => [1 0 0 0 1 0 0 0]`,
		Run:     add,
	},
	{
		Form:    "(bn-sub a b)",
		Doc:     "Takes the bignum `b` from `a`. It is an `eval_error` if `b` is the greater.",
		Example: `(bn-sub [7 0 0 0] [2 0 0 0]) => [5 0 0 0]`,
		Run:     subtract,
	},
	{
		Form:    "(bn-mul a b)",
		Doc:     "Multiplies two bignums.",
		Example: `(bn-mul [7 0 0 0] [2 0 0 0]) => [14 0 0 0 0 0 0 0]`,
		Run:     multiply,
	},
	{
		Form:    "(bn-divmod a b)",
		Doc:     "Divides the bignum `a` by `b`, and gives a pair of the quotient and the remainder.",
		Example: `(bn-divmod [7 0 0 0] [2 0 0 0]) => ([3 0 0 0] . [1 0 0 0])`,
		Run:     divide,
	},
	{
		Form:    "(bn-modexp a e m)",
		Doc:     "Gives the bignum `a` to the power of `e`, modulo `m`.",
		Example: `(bn-to-u32 (bn-modexp (bn-from-u32 2) (bn-from-u32 10) (bn-from-u32 1000))) => 24u32`,
		Run:     power,
	},
	{
		Form:    "(rs-encoded-size payload parity)",
		Doc:     "Gives the size of a Reed-Solomon block with so many bytes of each kind, or raises `eval_error` if there is none.",
		Example: `(rs-encoded-size 10 4) => 14`,
		Run:     blockSize,
	},
	{
		Form:    "(rs-encode block parity)",
		Doc:     "Fills the parity bytes at the end of a Reed-Solomon block, and gives the block.",
		Example: `(rs-encode [1 2 3 0 0] 2) => [1 2 3 74 152]`,
		Run:     encodeBlock,
	},
	{
		Form: "(rs-decode block parity)",
		Doc: "Mends a Reed-Solomon block in place, and gives the number of bytes that were wrong. " +
			"If it finds too many, it gives -1 and changes nothing.",
		Example: `(let ((block [1 9 3 74 152])) (list (rs-decode block 2) block)) => (1 [1 2 3 74 152])`,
		Run:     decodeBlock,
	},
}}
