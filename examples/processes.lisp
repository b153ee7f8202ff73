; Processes and messages. Run it with: lbm processes.lisp

;;; A server keeps its state in a parameter, and answers messages.

(defun account (balance)
    (recv ((deposit (? amount)) (account (+ balance amount)))
        ((balance (? asker)) { (send asker (list 'balance balance)) (account balance) })
        (close 'closed)))

(def bank (spawn account 100))
(send bank '(deposit 20))
(send bank '(deposit 5))
(send bank (list 'balance (self)))
(recv ((balance (? n)) (print "balance: " n)))
(send bank 'close)

;;; Workers finish in any order. recv takes the message that fits, and leaves the others waiting.

(defun sum-below (n boss) (send boss (list 'sum n (foldl + 0 (range n)))))

(spawn sum-below 100 (self))
(spawn sum-below 10 (self))
(recv ((sum 10 (? total)) (print "sum below 10: " total)))
(recv ((sum 100 (? total)) (print "sum below 100: " total)))

;;; A wait can have a time limit, in seconds.

(recv-to 0.01
    ((sum _ _) (print "one more sum"))
    (timeout (print "no more sums")))

;;; A supervisor hears how its child ends, and can try again.

(defun share (cake guests) (/ cake guests))

(defun supervise (guests) {
        (spawn-trap share 12 guests)
        (recv ((exit-ok _ (? pieces)) (print "each of " guests " gets " pieces))
            ((exit-error _ (? reason)) {
                    (print "with " guests " guests: " reason)
                    (supervise (+ guests 3))
        }))
})

(supervise 0)

;;; Processes share globals, and may be interrupted anywhere but in atomic.

(def count 0)
(defun count-up (boss) {
        (looprange i 0 1000 (atomic (setq count (+ count 1))))
        (send boss 'done)
})

(looprange i 0 3 (spawn count-up (self)))
(looprange i 0 3 (recv (done t)))
(print "count: " count)
