; A bicycle with a geared hub motor, and a rider who does not pedal.

(mass 100) (drag-area 0.5) (rolling 0.007)
(wheel-diameter 0.7) (gear-ratio 5)
(motor-poles 20) (motor-resistance 0.12) (flux-linkage 0.018)
(cells 13) (capacity 14) (cell-resistance 0.012) (cell-empty 3.2) (cell-full 4.2) (charge 0.8)

(settings (l-current-max 45) (l-current-min -30) (l-in-current-max 20) (l-in-current-min -10))
