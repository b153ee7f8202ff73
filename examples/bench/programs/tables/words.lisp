; Tables with string keys: count the words of a text, many times over.
(def size 60)
(def syllables (array "ka" "ri" "mo" "ten" "sul" "a" "bre" "no" "vi" "ost" "lu" "den" "pa" "im" "gar" "e"))
(defun word (n) (str-merge (ix syllables (mod n 16)) (ix syllables (mod (/ n 16) 16)) (ix syllables (mod (/ n 256) 16))))
(def text (map (fn (i) (word (mod (* (mod (* i 31) 4099) (mod i 61)) 4096))) (range 20000)))
(defun count-words (words) {
  (var counts (table))
  (loopforeach w words (put counts w (+ (or (get counts w) 0) 1)))
  counts
})
(def total 0)
(looprange pass 0 size
  (loopentries w n (count-words text) (setq total (mod (+ total (* n (str-len w))) 1000003))))
(print total)
