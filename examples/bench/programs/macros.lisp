; A script's own macros in a hot loop: debounce a noisy button.
(def size 2000000)
(defmacro unless (test body) `(if ,test nil ,body))
(defmacro inc (name by) `(setq ,name (+ ,name ,by)))
(defmacro limit (x lo hi) `(cond ((< ,x ,lo) ,lo) ((> ,x ,hi) ,hi) (t ,x)))
(defun count-presses (samples) {
  (var level 0)
  (var held nil)
  (var presses 0)
  (looprange i 0 samples {
    (inc level (if (< (mod (* i 7) 11) (mod i 16)) 1 -2))
    (setq level (limit level 0 4))
    (unless held (if (= level 4) { (setq held t) (inc presses 1) }))
    (if (= level 0) (setq held nil))
  })
  presses
})
(print (count-presses size))
