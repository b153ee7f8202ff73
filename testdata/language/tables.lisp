; Keys stay in order of insertion, and compare as eq does.
(def c (table 'b 1 'a 2)) (put c 'b 3) (put c "s" 4) (list c (keys c) (values c) (count c)) ; => ((table 'b 3 'a 2 "s" 4) (b a "s") (3 2 4) 3)
(def c (table 1 'i 1u 'u 1.0 'f "1" 's '(1) 'l [|1|] 'a 1i64 'w nil 'n)) (map (fn (k) (get c k)) (list 1 1u 1.0 "1" (list 1) (array 1) 1i64 false 1u32))
; => (i u f s l a w n nil)
(list (get (table 0.0 'zero) -0.0) (has? (table (sqrt -1) 1) (sqrt -1))) ; => (zero nil)
(def c (table 'a 1 'b 2 'c 3)) (delete c 'a) (delete c 'x) (put c 'a 4) (list (entries c) (has? c 'a) (has? c 'x)) ; => (((b . 2) (c . 3) (a . 4)) t nil)
(table 'a) ; => ! eval_error: table: the key a has no value
(list (table) (table 'k '(1 x) 'n nil 'f 'x 't t)) ; => ((table) (table 'k '(1 x) 'n nil 'f 'x t t))

; A key that is changed later does not change the table.
(def k (str-merge "ab")) (def c (table k 1)) (bufset-u8 k 0 88) (list (get c "ab") (get c k) (constant? (car (keys c)))) ; => (1 nil t)

; Paths.
(def c (table 'u (table 'tags (array 'x 'y) 'home (list (cons 'zip 1))))) (list (get c 'u 'tags 1) (get c 'u 'home 'zip) (get c 'no 'such 0) (get c 'u 'tags 2))
; => (y 1 nil nil)
(def c (table 'u (table 'l nil))) (put c 'u 'age 3) (put c 'u 'l 'k 'v) c ; => (table 'u (table 'l '((k . v)) 'age 3))
(put (table) 'u 'age 3) ; => ! eval_error: put: there is nothing at the path (u)
(get (table 'u 5) 'u 'age) ; => ! type_error: get: at the path (u): expected a table, a list, an array or an object, got 5
(get "text" 0) ; => ! type_error: get: argument 1: expected a table
(get (table 'e 'type_error) 'e) ; => type_error

; The same words on association lists, plain lists and arrays.
(def l (list (cons 'a 1))) (put l 'a 2) (put l 'b 3) (list l (get l 'b) (keys l) (count l) (put nil 'k 1)) ; => (((a . 2) (b . 3)) 3 (a b) 2 ((k . 1)))
(def l (list (cons 'a 1) (cons 'b 2) (cons 'a 3))) (delete l 'a) (list l (delete (list (cons 'a 1)) 'a)) ; => (((b . 2)) nil)
(def l (list 'x 'y)) (put l 1 'z) (list l (get l 0) (keys l) (has? l 2)) ; => ((x z) x (0 1) nil)
(def a (array 1 2)) (put a 0 'x) (list a (keys a) (values a) (count a) (get a -1)) ; => ([|x 2|] (0 1) (x 2) 2 nil)
(put (array 1) 1 'x) ; => ! type_error: put: argument 2: expected an index below the length
(delete (array 1) 0) ; => ! type_error: delete: argument 1: expected a collection whose keys are not indexes
(def l (list (cons 'a 1))) (setcdr l l) (get l 'b) ; => ! type_error: get: the list
@const-start (def c (table 'a (list (cons 'b 1)))) @const-end (list (trap (put c 'a 2)) (trap (put c 'a 'b 2)) (trap (delete c 'a)) (get c 'a 'b))
; => ((exit-error type_error) (exit-error type_error) (exit-error type_error) 1)

; Loops and folds.
(def c (table 'a 1 'b 2)) (list (map - c) (filter (fn (n) (> n 1)) c) (foldl + 0 c) (foldr cons nil c) (sort > c) (loopforeach n c n)) ; => ((-1 -2) (2) 3 (1 2) (2 1) 2)
(def c (table 'a 1 'b 2)) (loopentries k v c { (delete c k) (put c v k) }) c ; => (table 1 'a 2 'b)
(loopentries k v '((a . 1) (b . 2)) (if (= v 1) (break k))) ; => a

; Tables are equal if they have the same entries, in any order.
(list (eq (table 'a 1 'b '(2)) (table 'b '(2) 'a 1)) (eq (table 'a 1) (table 'a 2)) (eq (table 'a nil) (table 'b nil)) (eq (table) nil)) ; => (t nil nil nil)
(defun ring () { (var c (table)) (put c 'self c) }) (list (eq (ring) (ring)) (ring) (get (table (ring) 1) (ring))) ; => (t (table self ...) 1)
(defun nest (n) (if (= n 0) 0 (table (nest (- n 1)) 1))) (list (eq (nest 100) (nest 100)) (eq (nest 101) (nest 101))) ; => (t nil)
(flatten (list (table))) ; => ! eval_error: flatten: (table) cannot be flattened

; Large tables: in a row, scattered, of strings, and after most keys are gone.
(def c (table)) (looprange i 5 1000 (put c i (- i))) (list (count c) (get c 4) (get c 5) (get c 999) (get c 1000) (get c 'x)) ; => (995 nil -5 -999 nil nil)
(def c (table)) (looprange i 0 1000 (put c i i)) (put c -1 'x) (delete c 3) (list (count c) (get c -1) (get c 3) (get c 4)) ; => (1000 x nil 4)
(def c (table)) (looprange i 0 1000 (put c (str-from-n i) i)) (looprange i 2 999 (delete c (str-from-n i))) (put c "2" 2) c ; => (table "0" 0 "1" 1 "999" 999 "2" 2)
(def c (table)) (looprange i 0 500000 { (put c i i) (delete c (- i 20)) }) (count c) ; => 20
(def c (table)) (looprange i 0 500000 (put c i i)) ; => ! out_of_memory

; The new names can be rebound.
(list (min 2 1u) (max 1 2.5) (when nil 1) (unless nil 1 2) (let ((count 3) (keys 4)) (+ count keys))) ; => (1u 2.500000f32 nil 2 7)
(defun f () (get 1)) (defun get (x) 'mine) (f) ; => mine

; Keys that differ only late, or deep inside, stay apart, and a deleted key leaves the others in reach.
(let ((tab (table)) (key (fn (i) (append (range 300) (list (table "n" (str-from-n i)))))))
  { (looprange i 0 200 (put tab (key i) i))
    (looprange i 0 100 (delete tab (key (* 2 i))))
    (list (length tab) (get tab (key 198)) (get tab (key 199))) }) ; => (100 nil 199)

; Tables share their short keys, which nothing can change.
(let ((k (str-merge "id")) (a (table k 1)))
  { (bufset-u8 k 0 65)
    (list (get a "id") (trap (bufclear (car (keys a)))) (keys (table "id" 2 k 3))) }) ; => (1 (exit-error type_error) ("id" "Ad"))
(let ((key (fn (n i) { (var k (bufcreate n)) (bufset-u8 k i 1) k })))
  (foldl + 0 (map (fn (n) { (var tab (table)) (looprange i 0 n (put tab (key n i) i)) (length tab) }) (range 1 31)))) ; => 465
