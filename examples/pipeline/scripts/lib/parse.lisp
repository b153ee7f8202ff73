(defun access (msg)
    (match (re-match "^(\\S+) (GET|POST|PUT|DELETE) (\\S+) (\\d{3}) ([\\d.]+)ms$" msg)
        ((_ (? ip) (? method) (? path) (? status) (? ms))
            (table 'ip ip 'method method 'path path 'status (parse-int status) 'ms (parse-float ms)))
        (_ nil)))

(defun time (ts) (if (number? ts) (time-from-unix-ms ts) (time-parse ts)))
