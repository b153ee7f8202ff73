; Text: format a line of telemetry, then take it apart.
(def size 60000)
(def names '("speed" "current" "voltage" "temperature"))
(defun format-line (i)
  (str-join (map (fn (name) (str-merge name "=" (str-from-n (mod (* i (str-len name)) 1000)))) names) ","))
(defun weigh (field) {
  (var at (str-find field "="))
  (var key (str-to-upper (str-part field 0 at)))
  (if (= (str-cmp key "CURRENT") 0)
      (str-to-i (str-part field (+ at 1)) 10)
      (str-len (str-replace key "E" "ee")))
})
(def total 0)
(looprange i 0 size
  (loopforeach field (str-split (format-line i) ",")
    (setq total (mod (+ total (weigh field)) 1000003))))
(print (to-i total))
