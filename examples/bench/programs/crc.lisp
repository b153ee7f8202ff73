; Arithmetic on u32: a table-driven CRC-32 of a byte buffer.
(def size 1500)
(def table (bufcreate 1024))
(looprange n 0 256 {
  (var c (to-u32 n))
  (looprange bit 0 8
    (setq c (if (= (bitwise-and c 1) 1) (bitwise-xor (shr c 1) 0xEDB88320u32) (shr c 1))))
  (bufset-u32 table (* n 4) c)
})
(defun crc32 (data) {
  (var c 0xFFFFFFFFu32)
  (looprange i 0 (buflen data)
    (setq c (bitwise-xor (shr c 8) (bufget-u32 table (* 4 (bitwise-and (bitwise-xor c (bufget-u8 data i)) 255))))))
  (bitwise-not c)
})
(def data (bufcreate 1024))
(def sum 0)
(looprange pass 0 size {
  (setq sum (to-i (mod (crc32 data) 1000003)))
  (bufset-u8 data (mod pass 1024) (mod sum 256))
})
(print sum)
