; Built-ins that are given too few, empty or ill-typed arguments. Each result is that of 32-bit LispBM 0.38.
(spawn-trap (fn () { (exit-ok) 1 })) (recv ((exit-ok _ (? v)) v)) ; => t
(spawn-trap (fn () (exit-ok 1 2))) (recv ((exit-ok _ (? v)) v)) ; => 1
(send 1.0 'a) ; => ! type_error
(wait 9999u) ; => ! type_error
(kill 9999u 1) ; => nil

(mutex-unlock '(1 . nil)) ; => ! eval_error
(mutex-unlock '(1 2)) ; => ! eval_error
(mutex-unlock '(nil . 1)) ; => ! type_error
(mutex-lock '(nil . 1)) ; => ! type_error

(list (env-set) (env-set 1) (env-set 'a nil) (env-set 1 2 3) (env-set 1 1)) ; => (nil nil nil nil t)
(set-eval-quota) ; => ! eval_error
(set-eval-quota 'a) ; => ! eval_error
(list (hide-trapped-error 'a) (show-trapped-error 1)) ; => (t t)
(dm-create 0) ; => ! type_error
(create-struct 'p 1 nil 'surplus) ; => (p nil)

(list (str-find "hello" []) (str-find "hello" '([])) (str-find "hello" '([] "l")) (str-find "hello" "")) ; => (-1 -1 2 0)
(list (str-find "hello" [108]) (str-find "hello" [108 108]) (str-find "hello" [108 0 0])) ; => (0 2 -1)
(list (str-split [] ",") (str-replace [] "") (str-from-n 1.5 []) (str-from-n 1 "")) ; => (nil [] "1.5" [0])
(str-join nil []) ; => ! type_error
(str-cmp "a" []) ; => ! type_error
(str-cmp [] "a") ; => ! type_error
(to-str-delim [] 1) ; => ! type_error
(str-to-i []) ; => ! type_error
(str-to-f []) ; => ! type_error

(list (map 'unbound nil) (sort 'unbound nil) (sort 'unbound '(1)) (merge 'unbound nil '(1 2))) ; => (nil nil (1) (1 2))
(sort 'unbound 1) ; => ! type_error
(merge 'unbound nil 1) ; => ! type_error
(list (zip nil 1) (zip 0 nil) (zipwith + nil 'a)) ; => (nil nil nil)
(zip '(1 2) []) ; => ! type_error

; The surplus arguments are one list, however often it is asked for.
(defun g (x) { (setcar (rest-args) 9) (list (rest-args) (rest-args 0)) })
(defun f () (g 1 2 3))
(f) ; => ((9 3) 9)

; A function that put edits is not run as it was.
(defun g () 'old)
(defun f () { (g) (put g 2 ''new) (g) })
(f) ; => new
