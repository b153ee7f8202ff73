; From metres a second.
(defun km/h (speed)
  (* speed 3.6))
