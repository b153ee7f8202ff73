(import "lib/units.lisp" 'units)
(read-eval-program units)
(print (to-kmh 10) " km/h")
