; The source of the golden files beside it.
(import "lib/speed.lisp" 'Speed-Code)
(import "logo.bin" 'logo) (read-eval-program speed-code)

(print (km/h 10) (buflen logo))
