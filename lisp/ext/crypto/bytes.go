package crypto

import (
	"crypto/aes"
	"crypto/cipher"
	"crypto/sha256"
	"encoding/hex"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/internal/args"
)

func hashBytes(c lisp.Call) lisp.Value { return hash(c, c.Bytes(0)) }

func hashText(c lisp.Call) lisp.Value { return hash(c, args.Text(c, 0)) }

func hash(c lisp.Call, data []byte) lisp.Value {
	state := sha256.New()
	for _, piece := range args.Pieces(c, data) {
		state.Write(piece)
	}
	result, sum := c.NewBytes(sha256.Size)
	state.Sum(sum[:0])
	return result
}

var encrypt, decrypt = cipher.Block.Encrypt, cipher.Block.Decrypt

// blockCipher returns a function that puts one block through AES.
func blockCipher(keySize int, transform func(block cipher.Block, out, in []byte)) func(lisp.Call) lisp.Value {
	return func(c lisp.Call) lisp.Value {
		key, in := c.Bytes(0), c.Bytes(1)
		block, err := aes.NewCipher(key)
		if err != nil || len(key) != keySize {
			c.Fail("eval_error", "the key has %d bytes, and must have %d", len(key), keySize)
		} else if len(in) != aes.BlockSize {
			c.Fail("eval_error", "the block has %d bytes, and must have %d", len(in), aes.BlockSize)
		}
		result, out := c.NewBytes(aes.BlockSize)
		transform(block, out, in)
		return result
	}
}

func bytesToHex(c lisp.Call) lisp.Value {
	data := c.Bytes(0)
	result, text := c.NewBytes(2*len(data) + 1)
	for at, piece := range args.Pieces(c, data) {
		hex.Encode(text[2*at:], piece)
	}
	return result
}

func hexToBytes(c lisp.Call) lisp.Value {
	text := args.Text(c, 0)
	if len(text)%2 != 0 {
		c.Fail("eval_error", "the text has %d digits, which is an odd number", len(text))
	}
	result, data := c.NewBytes(len(text) / 2)
	for at, piece := range args.Pieces(c, text) {
		if n, err := hex.Decode(data[at/2:], piece); err != nil {
			c.Fail("eval_error", "%q, at offset %d, is not a pair of hex digits", piece[2*n:2*n+2], at+2*n)
		}
	}
	return result
}
