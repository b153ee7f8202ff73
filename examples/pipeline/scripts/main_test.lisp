(load "main.lisp")

(defun event (msg tags)
    (json-encode (table "id" 1 "ts" "2024-03-31T01:30:00Z" "msg" msg "tags" tags "user" (table "name" "  Åsa Öbergsson "))))

(deftest a-request-becomes-a-record
    (mock 'geo "SE")
    (expect (json-decode (process (event "10.0.0.1 GET /users/12 503 4.25ms" '("_hidden"))))
        (table "id" 1 "hour" "2024-03-31T03" "user" "ÅSA ÖBER" "route" "/users/:id" "status" 503 "country" "SE"
            "severity" "page" "tags" (array) "summary" "ÅSA ÖBER GET -> 503 in 4.2ms")))

(deftest health-checks-and-noise-are-dropped
    (expect (process (event "10.0.0.1 GET /healthz 200 1ms" (list))) nil)
    (expect (process (event "starting" (list))) nil))

(deftest the-report-has-the-busiest-route-first
    (loopforeach msg '("a GET /b 200 3ms" "a GET /z 500 1ms" "a GET /z 200 2ms") (process (event msg (list))))
    (expect (map (fn (row) (list (get row "route") (get row "errors"))) (agg/report)) '(("/z" 1) ("/b" 0))))
