; The faults of LispBM that docs/compatibility.md lists, and that lbm does not copy.
(/ 10000000000i64 2) ; => 5000000000i64
(bufget-i32 [16 0 0 1] 0) ; => 268435457i32
(< 2 3 1) ; => nil
(= (sqrt -1) 5) ; => nil
(loopforeach e '(1 nil 3) e) ; => 3
(let ((a 0)) { (sort (fn (a b) t) '(5 6)) a }) ; => 0
(defun v () (var a 9)) { (v) a } ; => ! eval_error
(let ((y 1)) (match (eval nil 0) (_ nil 0) (_ y))) ; => 1
(spawn-trap (fn () (trap (car 1)))) (recv (((? k) _ _) k)) ; => exit-ok
(bufget-u16 [1 2 3] -1) ; => ! eval_error
(str-from-n 10000000000i64) ; => "10000000000"
(map quote '(a b)) ; => (a b)
(bits-dec-int 3 0 0) ; => 0
