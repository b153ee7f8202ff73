; A skateboard with one motor on a belt, and its rider.

(mass 85) (drag-area 0.6) (rolling 0.02)
(wheel-diameter 0.09) (gear-ratio 2.4)
(motor-poles 14) (motor-resistance 0.025) (flux-linkage 0.0045)
(cells 10) (capacity 8) (cell-resistance 0.012) (cell-empty 3.2) (cell-full 4.2) (charge 0.8)

(settings (l-current-max 60) (l-current-min -50) (l-in-current-max 30) (l-in-current-min -12))
