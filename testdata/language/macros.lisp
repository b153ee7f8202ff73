; The operator's value at run time decides between a macro and a call.
(defun f (m) (m (+ 1 2))) (list (f (macro (x) (car x))) (f -)) ; => (+ -3)
(defun f (m) (m (/ 1 0))) (f (macro (x) (length x))) ; => 3
(defun m (x) x) (defun f () (m 1)) (f) (defmacro m (x) ''new) (f) ; => new
(defun f () (m (undefined 1))) (defun m (x) x) (trap (f)) (defmacro m (x) (length x)) (list (f) (f)) ; => (2 2)
(defmacro m (x) ''macro) (defun f () (m 1)) (f) (defun m (x) x) (list (f) (f)) ; => (1 1)
(defun f () (looprange i 0 3 i)) (f) (defmacro looprange (a b c d) ''mine) (f) ; => mine
{ (defmacro m () 4) (m) } ; => 4

; A macro expands on every call, in the caller's scope.
(defmacro m () y) (defun f (y) (m)) (list (f 1) (f 2)) ; => (1 2)
(def n 0) (defmacro m () (setq n (+ n 1))) (defun f () (m)) (list (f) (f) (f)) ; => (1 2 3)
(defmacro fresh () (list 'quote (list 0))) (defun f () (fresh)) (setcar (f) 1) (f) ; => (0)
(defmacro all () (cons 'list (rest-args))) (all 1 (+ 1 1)) ; => (1 2)
(defmacro all () (cons 'list (rest-args))) (defun f () (all)) (f 1 2) ; => nil
(defmacro down (n) (if (= n 0) ''done `(down ,(- n 1)))) (down 5000) ; => done
(defmacro forever () '(+ 1 (forever))) (forever) ; => ! out_of_stack
(defmacro swap (a b) `(let ((old ,a)) { (setq ,a ,b) (setq ,b old) })) (let ((x 1) (y 2)) { (swap x y) (list x y) }) ; => (2 1)

; Code that eval has seen may change.
(def form (list '+ 1 2)) (def before (eval form)) (setix form 1 10) (list before (eval form)) ; => (3 12)
(def a (list 'quote (list 1))) (def b (list 'quote (list 1))) (eval a) (setcar (eval b) 2) (list a b) ; => ((quote (1)) (quote (2)))

; A closure is a list, and any such list can be applied.
(let ((a 1) (b 2)) (fn (x) x)) ; => (closure (x) x ((b . 2) (a . 1)))
(def f (list 'closure nil 1 nil)) (f) (setix f 2 5) (f) ; => 5
(def f (fn () 1)) (f) (setix f 2 5) (f) ; => 5
(def f (let ((a 1)) (fn () a))) (f) (setix f 3 '((b . 0) (a . 2))) (f) ; => 2
(def f (let ((a 1)) (fn () a))) (setcdr (car (ix f 3)) 3) (f) ; => 3
((unflatten (flatten (let ((a 4)) (fn (x) (+ a x))))) 1) ; => 5
(match (fn (x) 1) ((closure (? params) _ _) params)) ; => (x)

; Built-ins are symbols. Special forms work through apply and map.
(list ('+ 1 2) (apply or '(nil 3)) (trap (let ((o or)) (o 1)))) ; => (3 3 (exit-error eval_error))
(defmacro twice (x) `(* 2 ,x)) (list (apply twice '((+ 1 2))) (map twice '(1 2))) ; => (6 (2 4))
(list (map 'abs '(-1)) (sort 'str-cmp-asc '("b" "a"))) ; => ((1) ("a" "b"))

; The reader rewrites aliases, braces and quasiquotes.
'(fn First { true }) ; => (lambda car (progn t))
(let ((b 2) (c '(3 4))) `(1 ,b ,@c . 5)) ; => (1 2 3 4 . 5)
((fn () (if t 1 (cond (1 2 3))) 2)) ; => 1

; A quasiquote is simplified as it is read.
'`(,@'(1 2) ,@nil) ; => (quote (1 2))
'`(1 ,@'(2) 3) ; => (quote (1 2 3))
(list '`(,@a ,@nil) '`(,@nil ,@a) '`(,@nil ,@nil) '`(,a ,@nil)) ; => (a a nil (list a))
(list '`(,c ,@(append a b)) '`(,@(append a b) ,c)) ; => ((append (list c) a b) (append (append a b) (list c)))

(me-looprange 'i 's 'e 'b) ; => (call-cc-unsafe (lambda (break) (let ((a02 (lambda (i a01) (if (< i e) (a02 (+ i 1) b) a01)))) (a02 s nil))))
(me-defun 'f nil 1 2) ; => ! eval_error
(def me-defun 1) (defun f () me-defun) (f) ; => 1

; Each expansion makes its own strings.
(defmacro m () (cons 'list (str-split "a,b" ",")))
(defun f () { (var word (car (m))) (var was (bufget-u8 word 0)) (bufset-u8 word 0 65) was })
(list (f) (f)) ; => (97 97)

; An expansion reads data as it is now.
(def in-table (table 1 'old)) (def in-list (list (cons 1 'old))) (def in-array (array 'old)) (def in-bytes (bufcreate 1))
(def m `(macro () (list 'quote (assoc ,in-table 1))))
(def n `(macro () (list 'quote (cdr (car ',in-list)))))
(def o `(macro () (list 'quote (ix ,in-array 0))))
(def p `(macro () (bufget-u8 ,in-bytes 0)))
(defun f () (list (m) (n) (o) (p)))
(f) (put in-table 1 'new) (setassoc in-list 1 'new) (setcdr (car in-list) 'new) (setix in-array 0 'new) (bufset-u8 in-bytes 0 7)
(f) ; => (new new new 7)
