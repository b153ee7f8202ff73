; call-cc is multi-shot. Temporaries are restored, variables never.
(def k 0) (def r (call-cc (fn (c) { (setq k c) 1 }))) (k 2) r ; => 2
(let ((n 0) (k (call-cc (fn (c) c)))) (if (< (setq n (+ n 1)) 3) (k k) n)) ; => 3
(def k nil) (defun mark () (call-cc (fn (c) { (setq k c) 0 })))
(defun f () { (var n 0) (var r (+ 100 (mark))) (if (< (setq n (+ n 1)) 3) (k n) (list n r)) })
(f) ; => (3 102)
(def k nil) (def seen (map (fn (x) (call-cc (fn (c) { (if (= x 2) (setq k c)) x }))) '(1 2 3)))
(k 'again) seen ; => (1 again 3)
(def k nil) (def r (trap (/ 1 (call-cc (fn (c) { (setq k c) 1 }))))) (k 0) r ; => (exit-error division_by_zero)
(list (call-cc (fn (k) (k))) (trap (call-cc (fn (k) (k 1 2))))) ; => (nil (exit-error eval_error))

; break and return are values, and cross map, sort, eval and trap.
(loopwhile t (sort (fn (a b) (break a)) '(8 9))) ; => 8
(defunret find (test xs) { (map (fn (x) (if (test x) (return x))) xs) nil }) (find number? '(a 2 3)) ; => 2
(defun leave (by) (by 5)) (defunret f () (leave return)) (+ 1 (f)) ; => 6
(looprange i 0 9 (trap (eval '(break i)))) ; => 0
(looprange i 0 3 (let ((outer break)) (looprange j 0 3 (if (= (+ i j) 3) (outer (list i j)))))) ; => (1 2)
(def stale (list (loopwhile t (break break)))) ((car stale) 1) ; => ! eval_error: break or return: the block that it leaves has ended
(loopwhile t (atomic (break 1))) (sleep 0) ; => t
(trap (atomic (car 1))) (sleep 0) ; => t
(call-cc (fn (k) (atomic (k 1)))) (sleep 0) ; => t

; Tail calls take no stack, also through eval, apply, match and macros.
(defun down (n) (if (= n 0) 'done (down (- n 1)))) (down 100000) ; => done
(defun down (n) (if (= n 0) 'done (eval nil (list 'down (- n 1))))) (down 5000) ; => done
(defun down (n) (if (= n 0) 'done (apply down (list (- n 1))))) (down 5000) ; => done
(defun down (n) (match n (0 'done) (_ (cond (t (and t (or nil (down (- n 1))))))))) (down 5000) ; => done
(defunret down (n) (if (= n 0) (return 'done) (down (- n 1)))) (down 5000) ; => done
(defun deep (n) (+ 1 (deep n))) (trap (deep 0)) ; => (exit-error out_of_stack)

; exit-error raises any value. A built-in that returns an error symbol raises it; match does not.
(trap (exit-error '(1 2))) ; => (exit-error (1 2))
(ix (trap (/ 1 0)) 1) ; => ! division_by_zero: ix: its result is the error symbol
(match (trap (/ 1 0)) ((exit-error (? e)) (list e))) ; => (division_by_zero)
(trap (list (trap (car 1)) (cdr 1))) ; => (exit-error type_error)
(let ((a 1)) { (trap { (setq a 2) (car a) }) a }) ; => 2
(defun hoard (xs) (hoard (cons xs xs))) (list (trap (hoard nil)) (length (range 1000))) ; => ((exit-error out_of_memory) 1000)
(trap (read "(1")) ; => (exit-error read_error)
(exit-ok 1) 2 ; => 1
(trap (exit 3)) 2 ; => ! exit status 3

; match compares types, takes guards, and fails with a value.
(list (match 1u (1 'i) (1u 'u)) (match 1 (2 3)) (match "a" ("a" 'text)) (match 1.5 (1.5 'float))) ; => (u no_match text float)
(match '(1 2) (((? a) (? b)) (> a b) 'down) (((? a) . (? b)) (list a b))) ; => (1 (2))
