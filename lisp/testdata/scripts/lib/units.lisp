(defun to-kmh (speed) (/ (* speed 36) 10))
