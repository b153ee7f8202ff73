; eval and set reach every local at the call, even through an alias.
(defun f (g x) (g 'x)) (f eval 7) ; => 7
(defun f (g x) { (g 'x 8) x }) (f set 7) ; => 8
(defun f (g) (let ((a 1) (b 2)) (+ a (g '(setq a 10)) a b))) (f eval) ; => 23
(defun f (g) { (var sum 0) (looprange i 0 4 (setq sum (+ sum (g 'i)))) sum }) (f eval) ; => 6
(defun f (g) (loopwhile t (g '(break 3)))) (f eval) ; => 3
(defunret f (g) { (g '(return 1)) 2 }) (f eval) ; => 1
(defun f (g x) (match x (((? a) (? b)) (g '(list b a))))) (f eval '(1 2)) ; => (2 1)
(let ((a 1)) (map eval '(a (+ a 1)))) ; => (1 2)
(let ((a 1)) (list (eval-program '((setq a 2) a)) (read-eval-program "(+ a 1)"))) ; => (2 3)
(let ((a 1)) (apply eval '(a))) ; => 1

; An explicit environment replaces the locals, and is live storage.
(def e '((n . 1))) (eval e '(setq n 2)) e ; => ((n . 2))
(let ((a 1)) (eval nil 'a)) ; => ! variable_not_bound: a is not bound
(list (eval '((a . 1) (a . 2)) 'a) (eval '(3 (a . 4)) 'a)) ; => (1 4)

; let is letrec, filled in order. A read passes over an unfilled variable.
(def v 1) (let ((f (fn () v)) (a (f)) (v 2)) (list a (f))) ; => (1 2)
(let ((v 1)) (let ((v (+ v 1))) v)) ; => 2
(let ((even (fn (n) (if (= n 0) t (odd (- n 1))))) (odd (fn (n) (if (= n 0) nil (even (- n 1)))))) (even 10)) ; => t
(def v 1) (defun f (g) (let ((v (g 'v))) (+ v 1))) (f eval) ; => 2
(let ((v 1)) (let ((v (looprange i 0 3 (setq v (+ v 10))))) v)) ; => 31
(let (((a (b _) . c) '(1 (2 3) 4))) (list a b c)) ; => (1 2 (4))
(let (((a b) 1)) a) ; => ! type_error: let: the value does not have the shape (a b)

; var extends the running progn from any tail position of a form that is not its last.
{ (if t (var a 1)) a } ; => 1
(def a 0) { (if nil (var a 1)) a } ; => 0
(defmacro declare (name) `(var ,name 5)) { (declare a) (+ a 1) } ; => 6
(defmacro declare (name) { (setq name name) `(var ,name 5) }) (defun f () (+ 1 { (declare a) (declare b) (+ a b) })) (list (f) (f)) ; => (11 11)
(defun f (g) { (g '(var a 4)) a }) (f eval) ; => 4
{ { 0 (var a 1) } a } ; => 1
(var a 1) ; => ! eval_error: var: only allowed in a progn

; rest-args is bound only if surplus arguments came.
(((fn () (fn () (rest-args))) 1 2)) ; => (1 2)
(((fn () (fn () (rest-args))) 1 2) 3) ; => (3)
(defun f (a) (list (rest-args) (rest-args 0) (rest-args -1))) (list (f 1 2 3) (f 1)) ; => (((2 3) 2 3) (nil nil nil))
(defun f (a b) a) (f 1) ; => ! eval_error: f: expected 2 arguments (a b), got 1

; Built-ins cannot be rebound; the library's names can.
((fn (list) list) 5) ; => list
(define car 1) ; => ! eval_error: define: car is reserved
(defun abs (x) 'mine) (abs -1) ; => mine
(def exit 1) (def load 2) (def puts 3) (list exit load puts) ; => (1 2 3)
(def abs 1) (undefine 'abs) (abs -2) ; => 2

; Evaluation is operator first, then left to right.
(let ((n 1)) (+ n (setq n 10) n)) ; => 21
(def n 1) (defun bump () (setq n 10)) (list (+ n (bump)) n) ; => (11 10)
(defun f (x) 'old) (f (defun f (x) 'new)) ; => old
(missing (/ 1 0)) ; => ! variable_not_bound: missing is not bound
(defun f (n) (if n (f nil) 1)) (def g f) (defun f (n) 2) (g t) ; => 2
(defun f () (define inner 1)) (f) inner ; => 1

; Each pass of a loop binds afresh; loop reuses one binding.
(def fs nil) (looprange i 0 3 (setq fs (cons (fn () i) fs))) (map (fn (f) (f)) fs) ; => (2 1 0)
(def fs nil) (loopforeach x '(a b) (setq fs (cons (fn () x) fs))) (map (fn (f) (f)) fs) ; => (b a)
(def fs nil) (loop ((i 0)) (< i 2) { (setq fs (cons (fn () i) fs)) (setq i (+ i 1)) }) (map (fn (f) (f)) fs) ; => (2 2)
(looprange i 0 3 (setq i (+ i 10))) ; => 12
(def n 5) (def passes 0) (looprange i 0 n { (setq n 2) (setq passes (+ passes 1)) }) ; => 2
(looprange i 0.5 2 i) ; => 1.500000f32

; Closures among many variables each see their own, in every call, turn of a loop and branch.
(let ((name (fn (i) (str2sym (str-from-n i "v%d"))))
      (vars (map (fn (i) `(var ,(name i) (+ base ,i))) (range 40)))
      (make (eval `(fn (base)
        (progn ,@vars
          (var all (list (fn () v0)))
          (looprange i 0 2 (let ((x (* i 10))) (setq all (cons (fn () (+ x v39)) all))))
          (let ((y 7)) (setq all (cons (fn () (setq v0 (+ v0 y))) all)))
          all)))))
  (map (fn (f) (f)) (append (make 100) (make 200)))) ; => (107 149 139 107 207 249 239 207)

; A name of the library can be assigned before its first use.
(list (trap (setq abs 1)) abs) ; => ((exit-ok 1) 1)
