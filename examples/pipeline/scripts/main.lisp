(use "lib/text.lisp" 'text)
(use "lib/parse.lisp" 'parse)
(use "lib/agg.lisp" 'agg)

(defun severity (status ms) (cond ((>= status 500) "page") ((> ms 900) "slow") ((>= status 400) "client") (t "ok")))

(defunret process (line) {
        (var ev (json-decode line))
        (var req (and (not-eq (get ev "level") "debug") (get ev "msg") (parse/access (get ev "msg"))))
        (if (or (not req) (member (get req 'path) '("/healthz" "/metrics"))) (return nil))
        (var (ip method path status ms) (values req))
        (var (user route) (list (text/clean-name (or (get ev "user" "name") "anonymous")) (text/route-of path)))
        (agg/record route ms status)
        (json-encode (table "id" (get ev "id") "hour" (time-format (parse/time (get ev "ts")) "2006-01-02T15" "Europe/Stockholm")
                "user" user "route" route "status" status "country" (geo ip) "severity" (severity status ms)
                "tags" (filter (fn (tag) (not (text-starts-with? tag "_"))) (get ev "tags"))
                "summary" (format "%s %s -> %03d in %.1fms" user method status ms)))
})

(defun finish () (json-encode (agg/report)))
