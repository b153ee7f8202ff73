; Plots, logs and satellite positioning.

(function (plot-init x-name y-name) "Starts a plot in VESC Tool." (bytes x-name y-name))
(function (plot-add-graph name) "Adds a graph to the plot." (bytes name))
(function (plot-set-graph i) "Chooses the graph that points go to, counting from 0." (numbers))
(function (plot-send-points x y) "Adds a point to the chosen graph." (numbers))

(function (log-config-field can-id field key name unit decimals relative timestamp) "Describes a column of a log."
    (numbers can-id field decimals) (bytes key name unit) (flag relative) (flag timestamp))
(function (log-start can-id fields hertz with-time with-position) "Starts a log on a device, or with the id -1 in VESC Tool."
    (numbers can-id fields hertz) (flag with-time) (flag with-position))
(function (log-stop can-id) "Ends a log." (numbers))

(defun check-samples (samples) (loopforeach x samples (if (list? x) (check-samples x) (numbers x))))
(function (log-send-f32 can-id field . samples) "Logs numbers, or lists of them, in the columns from field on."
    (numbers can-id field) (check-samples samples) t)
(function (log-send-f64 can-id field . samples) "As log-send-f32, with twice the precision."
    (numbers can-id field) (check-samples samples) t)

; The receiver has no fix.
(on-boot
    (def gnss (copy-pairs '((latitude . 0.0f64) (longitude . 0.0f64) (height . 0.0) (speed . 0.0) (hdop . 0.0)
                (ms-today . 0) (year . 0) (month . 0) (day . 0))))
    (def gnss-updated 0))

; Takes values in the order of the list above. One that is no number leaves its field as it is.
(defun update-gnss (values) {
        (loopforeach pair (zip (take gnss (length values)) values)
            (if (number? (cdr pair))
                (setcdr (car pair) (if (eq (type-of (cdr (car pair))) type-double)
                        (to-double (cdr pair))
                        (typed-like (cdr (car pair)) (cdr pair))))))
        (setq gnss-updated (now))
        t
})
(input (gnss latitude longitude (height) (speed) (hdop)) "The receiver reports a position."
    (update-gnss (list latitude longitude height speed hdop)))

(function (gnss-lat-lon) "Returns the latitude and the longitude, in degrees." (list (assoc gnss 'latitude) (assoc gnss 'longitude)))
(function (gnss-height) "Returns the height, in metres." (assoc gnss 'height))
(function (gnss-speed) "Returns the speed over the ground, in metres a second." (assoc gnss 'speed))
(function (gnss-hdop) "Returns the horizontal dilution of precision: less is better." (assoc gnss 'hdop))
(function (gnss-age) "Returns the seconds since the last position." (to-float (- (now) gnss-updated)))
(function (gnss-date-time) "Returns (year month day hour minute second millisecond) of the last position."
    (var ms (assoc gnss 'ms-today))
    (list (assoc gnss 'year) (assoc gnss 'month) (assoc gnss 'day)
        (mod (/ ms 3600000) 24) (mod (/ ms 60000) 60) (mod (/ ms 1000) 60) (mod ms 1000)))
