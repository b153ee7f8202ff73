; A scooter with cruise control and a display. After 100 m, the road rises by 8% for 150 m.
(node esc vesc "esc.lisp" (can-id 10) (vehicle scooter (hill 100 250 0.08)))
(node dash vesc-express "dash.lisp" (can-id 2))
