; Byte buffers: pack and unpack the 8-, 16- and 32-bit fields of a frame.
(def size 500000)
(def frame (bufcreate 9))
(defun pack (id rpm current voltage) {
  (bufset-u8 frame 0 id)
  (bufset-u32 frame 1 rpm)
  (bufset-i16 frame 5 current)
  (bufset-u16 frame 7 voltage 'little-endian)
})
(defun unpack ()
  (+ (bufget-u8 frame 0) (to-i (bufget-u32 frame 1)) (bufget-i16 frame 5) (bufget-u16 frame 7 'little-endian)))
(def total 0)
(looprange i 0 size {
  (pack (mod i 256) (+ 1000 (* i 37)) (- (mod i 2000) 1000) (mod i 60000))
  (setq total (mod (+ total (unpack)) 1000003))
})
(print total)
