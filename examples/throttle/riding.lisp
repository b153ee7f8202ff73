; A profile of the scooter on the move, for a livelier picture: the throttle opens after a second.

(extends vesc-express)

(function (get-adc (channel)) "The throttle's voltage." (if (< (now) 1) 0.8 2.8))
(function (canget-rpm id) "The motor's speed." (to-float (clamp (* (- (now) 1) 2000) 0 7500)))
(function (canget-vin id) "The battery's voltage." 47.5)
