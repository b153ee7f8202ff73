package crypto_test

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/lbm-go/lbm/lisp"
	"github.com/lbm-go/lbm/lisp/ext/crypto"
	"github.com/lbm-go/lbm/lisp/ext/internal/exttest"
)

func newRig(t testing.TB) exttest.Rig {
	return exttest.New(t, crypto.Extension(), lisp.Options{MaxMemory: 32 << 20})
}

// The vectors for AES are those of FIPS 197, appendix C.
func TestHashesAndCiphers(t *testing.T) {
	newRig(t).Transcript(`
		(def plain (hex-to-bytes "00112233445566778899aabbccddeeff"))
		(def short (hex-to-bytes "000102030405060708090a0b0c0d0e0f"))
		(def long (hex-to-bytes "000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f"))
		(bytes-to-hex (aes128-enc short plain)) => "69c4e0d86a7b0430d8cdb78070b4c55a"
		(bytes-to-hex (aes256-enc long plain)) => "8ea2b7ca516745bfeafc49904b496089"
		(eq plain (aes128-dec short (aes128-enc short plain)) (aes256-dec long (aes256-enc long plain))) => t
		(aes128-enc long plain) !! eval_error the key has 32 bytes
		(aes256-dec long long) !! eval_error the block has 32 bytes
		(eq (sha256-str [97 0 98 0]) (sha256 [97])) => t
		(sha256) !! type_error
		(hex-to-bytes "abc") !! eval_error odd
		(hex-to-bytes "ab1g") !! eval_error "1g", at offset 2
		(def big (str-replicate 600000 97))
		(eq big (hex-to-bytes (bytes-to-hex big))) => t
		(bytes-to-hex (bufcreate 12000000)) !! out_of_memory
		(bytes-to-hex (sha256-str big)) => ` + fmt.Sprintf(`"%x"`, sha256.Sum256(bytes.Repeat([]byte("a"), 600000))))
}

func TestBignums(t *testing.T) {
	r := newRig(t)
	r.Transcript(`
		(bn-add [1 0 0 0 0 0 0 0] [1 0 0 0]) => [2 0 0 0 0 0 0 0]
		(bn-sub [1 0 0 0 1 0 0 0] [2 0 0 0]) => [255 255 255 255 0 0 0 0]
		(bn-mul [3 0 0 0 0 0 0 0] [2 0 0 0 0 0 0 0]) => [6 0 0 0 0 0 0 0]
		(bn-cmp [3 0 0 0 0 0 0 0] [3 0 0 0]) => 0
		(bn-divmod [9 0 0 0 0 0 0 0 1 0 0 0] [0 0 0 0 2 0 0 0]) => ([0 0 0 128 0 0 0 0 0 0 0 0] . [9 0 0 0 0 0 0 0])
		(bn-divmod [9 0 0 0] [0 0 0 0 2 0 0 0]) => ([0 0 0 0] . [9 0 0 0])
		(bn-modexp [2 0 0 0] [3 0 0 0] [5 0 0 0 1 0 0 0]) => [8 0 0 0 0 0 0 0]
		(bn-modexp [2 0 0 0] [0 0 0 0] [1 0 0 0]) => [0 0 0 0]
		(bn-to-u32 (bn-from-u32 -1)) => 4294967295u32
		(bn-to-u32 [0 0 0 0 1 0 0 0]) !! eval_error 33 bits
		(bn-sub [1 0 0 0] [2 0 0 0]) !! eval_error negative
		(bn-add [1 0 0 0] [1 0 0]) !! eval_error argument 2 has 3 bytes
		(bn-divmod [1 0 0 0] []) !! division_by_zero
		(bn-modexp [1 0 0 0] [1 0 0 0] [0 0 0 0]) !! division_by_zero
		(bn-mul (bufcreate 4000000) (bufcreate 4000000)) !! out_of_memory
		(defun huge (size) (str-replicate (- size 1) 199))`)
	r.Cancels(`(bn-modexp [3 0 0 0] (huge 2000000) (huge 512))`)
	r.Cancels(`(bn-modexp (huge 999996) (huge 1000000) (huge 1000000))`)
	r.Cancels(`(bn-mul (huge 1600000) (huge 1600000))`)
	r.Cancels(`(bn-divmod (huge 2400000) (huge 1200000))`)
}

func TestReedSolomonBlocks(t *testing.T) {
	newRig(t).Transcript(`
		(rs-encode [1 2 3 9 9 9 9] 4) => [1 2 3 199 28 21 28]
		(let ((block [1 2 3 9 9 9 9])) (list (rs-decode block 4) block)) => (-1 [1 2 3 9 9 9 9])
		(list (rs-encoded-size 1 254) (rs-encoded-size 253 2)) => (255 255)
		(rs-encoded-size 254 2) !! eval_error at most 255
		(rs-encoded-size 0 2) !! eval_error
		(rs-encoded-size 1 3) !! eval_error even
		(rs-encode [0 0] 2) !! eval_error
		(rs-decode (bufcreate 256) 2) !! eval_error
		@const-start (def fixed [1 0 0]) @const-end
		(rs-encode fixed 2) !! type_error read-only`)
}

// TestReedSolomonMends damages random blocks. Past the limit, a block must be left alone or become another good one.
func TestReedSolomonMends(t *testing.T) {
	r, random := newRig(t), rand.New(rand.NewPCG(1, 2))
	for range 1000 {
		parity := 2 + 2*random.IntN(1<<random.IntN(7))
		value := r.Must(fmt.Sprintf("(def block (bufcreate %d))", parity+1+random.IntN(255-parity)))
		block, _ := value.Bytes()
		for i := range block {
			block[i] = byte(random.Uint32())
		}
		encode, decode := fmt.Sprintf("(rs-encode block %d)", parity), fmt.Sprintf("(rs-decode block %d)", parity)
		r.Must(encode)
		good, wrong := bytes.Clone(block), random.IntN(parity+1)
		for _, i := range random.Perm(len(block))[:wrong] {
			block[i] ^= byte(1 + random.IntN(255))
		}
		damaged := bytes.Clone(block)
		mended, _ := r.Must(decode).Int()
		if wrong <= parity/2 && (mended != int64(wrong) || !bytes.Equal(block, good)) ||
			mended < 0 && !bytes.Equal(block, damaged) || mended >= 0 && r.Must(decode).String() != "0" {
			t.Fatalf("%d errors, %d of parity: got %d and %v from %v", wrong, parity, mended, block, damaged)
		}
	}
}

func TestAnyArguments(t *testing.T) {
	newRig(t).TakesAnyArguments("(str-replicate 31 255)")
}
