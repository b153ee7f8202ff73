; Each reader starts outside a const block, and the block around it goes on afterwards.
@const-start (read-eval-program "(def scratch (bufcreate 2))") @const-end (bufset-u8 scratch 0 7) scratch ; => [7 0]
@const-start (read-eval-program "(def a (list 1))") (def b (list 1)) (list (constant? a) (constant? b)) ; => (nil t)
@const-start (def b (read-eval-program "(def a (list 1))")) (list (constant? a) (constant? b)) ; => (nil t)
(read-eval-program "@const-start (read-eval-program \"(def a (list 1))\") (def b (list 1))") (def c (list 1))
(map constant? (list a b c)) ; => (nil t nil)
