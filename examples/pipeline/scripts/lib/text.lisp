(defun clean-name (name) (text-slice (text-upper (text-trim name)) 0 8))
(defun step-of (part) (if (eq (text-trim part "0123456789") "") ":id" part))
(defun route-of (path) (str-merge "/" (str-join (map step-of (filter (fn (part) (not-eq part "")) (text-split path "/"))) "/")))
