; What every profile starts with, beside the primitives that primitives.go defines.

; A function is given every parameter: nil for one that the script left out, and a list for the rest.
(defun #parameters (params)
    (cond ((not params) nil)
        ((not (list? params)) (list params))
        (t (cons (if (list? (car params)) (car (car params)) (car params)) (#parameters (cdr params))))))

(defun #defaults (params)
    (match params
        ((((? name) (? default)) . (? others)) (cons `(if (not ,name) (setq ,name ,default)) (#defaults others)))
        ((_ . (? others)) (#defaults others))
        (_ nil)))

(defun #procedure (params forms) {
        (var body (if (bytes? (car forms)) (cdr forms) forms))
        `(lambda ,(#parameters params) (progn ,@(#defaults params) ,@(or body '(t))))
})

; The loader has read the declaration. What is left is to make the function.
(defmacro function (signature) (#procedure (cdr signature) (rest-args)))
(def input function)

(def #boot-steps nil)
(defun #boot () (loopforeach step (reverse #boot-steps) (step)))
(defmacro on-boot () `{ (setq #boot-steps (cons (lambda () (progn ,@(rest-args))) #boot-steps)) ((car #boot-steps)) })

(defmacro await (seconds test result) `(#await ,seconds (lambda () ,test) (lambda () ,result)))
(defmacro after (seconds) `(#after ,seconds (lambda () (progn ,@(rest-args)))))
(defmacro delay (seconds result) `(await ,seconds nil ,result))

; Values

(defun bytes? (x) (eq (type-of x) type-array))
(defun clamp (x low high) (cond ((< x low) low) ((> x high) high) (t x)))

(defun slice (data start count) {
        (var part (bufcreate count))
        (bufcpy part 0 data start count)
        part
})

(defun to-bytes (data)
    (if (bytes? data)
        (slice data 0 (buflen data))
        {
            (require (list? data) "expected a byte array or a list of numbers")
            (var result (bufcreate (length data)))
            (foldl (fn (i x) { (numbers x) (bufset-u8 result i x) (+ i 1) }) 0 data)
            result
}))

(defun without (pairs key) (filter (fn (pair) (not-eq (car pair) key)) pairs))
(defmacro store (pairs key value) `{ (setq ,pairs (#with ,pairs ,key ,value)) t })
(defmacro forget (pairs key) `{ (setq ,pairs (without ,pairs ,key)) t })
(defun #with (pairs key value) (if (assoc pairs key) (setassoc pairs key value) (acons key value (without pairs key))))

; Checks of arguments

(defun require (test message) (or test (fail eval_error message)))

(defun within (x low high what) {
        (numbers x)
        (if (or (< (to-i64 x) low) (> (to-i64 x) high))
            (fail eval_error (str-merge what " must be from " (to-str low) " to " (to-str high) ", not " (to-str x))))
        (to-i x)
})

(defun typed-numbers (x) (or (number? x) (fail type_error (str-merge "expected a number, got " (to-str x)))))

; As within, for a function whose firmware raises a type_error.
(defun typed-within (x low high what)
    (if (and (typed-numbers x) (<= low (to-i64 x)) (<= (to-i64 x) high))
        (to-i x)
        (fail type_error (str-merge what " must be from " (to-str low) " to " (to-str high) ", not " (to-str x)))))

(defun flag (x) (if (or (eq x t) (eq x nil)) t (fail type_error (str-merge "expected true or false, got " (to-str x)))))
