; The rules of a vending machine. The host keeps the money and the goods, and supplies:
;
;   (display text)         shows a line
;   (credit)               the cents put in and not yet spent
;   (dispense item price)  hands out an item and charges for it; an error if none is left
;   (refund)               pays the credit back

(def prices '((tea . 80) (coffee . 120) (soup . 150)))

(defun money (cents) (str-merge (str-from-n (/ cents 100)) "." (str-from-n (mod cents 100) "%02d")))

(defun sell (item) {
        (var price (assoc prices item))
        (cond ((not price) (display (to-str "no" item "here")))
            ((< (credit) price) (display (to-str "insert" (money (- price (credit))) "more")))
            (t (match (trap (dispense item price))
                    ((exit-ok _) (refund))
                    ((exit-error _) (display (to-str item "is sold out"))))))
})

(defun serve ()
    (loopwhile t
        (recv ((coin (? total)) (display (to-str "credit" (money total))))
            ((press (? item)) (sell item))
            (cancel (refund)))))

(event-register-handler (spawn "vending" serve))
(display "ready")
