; A kick scooter with a hub motor, and its rider.

(mass 95) (drag-area 0.55) (rolling 0.012)
(wheel-diameter 0.254) (gear-ratio 1)
(motor-poles 30) (motor-resistance 0.1) (flux-linkage 0.02)
(cells 12) (capacity 15) (cell-resistance 0.01) (cell-empty 3.2) (cell-full 4.2) (charge 0.8)

(settings (l-current-max 60) (l-current-min -60) (l-in-current-max 30) (l-in-current-min -15))
