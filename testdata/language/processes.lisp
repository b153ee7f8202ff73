; Scheduling is preemptive, and captured variables are shared.
(let ((x nil)) { (spawn (fn () (setq x 1))) (loopwhile (not x) 0) x }) ; => 1
(def x nil) (defun spin () (spin)) (spawn spin) (spawn (fn () (setq x 1))) (loopwhile (not x) 0) x ; => 1
(def n 0) (spawn (fn () (loopwhile t (setq n (+ n 1))))) (yield 0)
(atomic (var before n) (looprange i 0 50000 i) (= n before)) ; => t
(list (trap (atomic (sleep 0))) (trap (atomic (atomic 1))) (trap (atomic (recv (_ 1)))))
; => ((exit-error eval_error) (exit-error eval_error) (exit-error eval_error))

; A full mailbox drops its oldest. recv takes the oldest that fits.
(looprange i 0 12 (send (self) i)) (recv ((? m) m)) ; => 2
(set-mailbox-size 100) (looprange i 0 100 (send (self) i)) (list (recv (50 'middle)) (recv ((? m) m)) (length (mailbox-get (self)))) ; => (middle 0 98)
(send (self) 'other) (list (recv-to 0.001 (wanted 1)) (recv-to 0 (timeout 'late) (other 'found)) (recv-to 0 (timeout 'late))) ; => (timeout found late)
(spawn (fn (to) { (send to 'noise) (sleep 0.001) (send to 'signal) }) (self)) (recv-to 60 (signal 'heard)) ; => heard

; Sleepers wake in order of time.
(def order nil)
(map wait (map (fn (ms) (spawn (fn () { (sleep (* ms 0.02)) (setq order (cons ms order)) }))) '(3 1 2)))
order ; => (3 2 1)

; The parent hears how a process ended.
(def id (spawn-trap "worker" 100 (fn (a b) (+ a b)) 1 2)) (eq (recv ((? m) m)) (list 'exit-ok id 3)) ; => t
(spawn-trap (fn () (exit-error 'oops))) (recv ((exit-error _ (? e)) e)) ; => oops
(def id (spawn-trap (fn () (sleep 100)))) (yield 0) (kill id 'stopped) (list (recv ((exit-ok _ (? v)) v)) (send id 1) (kill id 1) (wait id)) ; => (stopped nil nil t)
(spawn + 1 2) ; => ! type_error: spawn: argument 1: expected a function made by lambda, got +

; A mutex passes to the one that has waited longest, and is still alive.
(def m (mutex-create)) (def order nil) (mutex-lock m)
(def ids (map (fn (n) (spawn (fn () { (mutex-lock m) (setq order (cons n order)) (mutex-unlock m) }))) '(1 2 3)))
(yield 0) (kill (ix ids 1) nil) (mutex-unlock m) (map wait ids) (list order m) ; => ((3 1) (nil))
(mutex-unlock (mutex-create)) ; => ! eval_error: mutex-unlock: this process does not hold the mutex

(wait (spawn "reader" (fn () (recv (never 1))))) ; => ! fatal_error: deadlock: process 1 (main) is waiting for process 2 to end

; A process that sees done sees what was defined before it.
(def done nil)
(defun g () 'old)
(defun poll () (if (str-join (list "a" "b")) (if done (g) nil)))
(spawn (fn () { (defun g () 'new) (setq done t) }))
(def r nil)
(loopwhile (not r) (setq r (poll)))
r ; => new

; A process that sees done sees what was defined before it.
(def done nil)
(defun g () 'old)
(defun poll () (if (cons (range 5000) 1) (if done (g) nil)))
(spawn (fn () { (defun g () 'new) (setq done t) }))
(def r nil)
(loopwhile (not r) (setq r (poll)))
r ; => new

; A process that sees done sees what was defined before it.
(def done nil)
(defun g () 'old)
(defun poll () (if (trap (car (range 3) 1 2)) (if done (g) nil)))
(spawn (fn () { (defun g () 'new) (setq done t) }))
(def r nil)
(loopwhile (not r) (setq r (poll)))
r ; => new
