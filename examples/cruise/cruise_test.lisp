; lbm: -rig rig.lisp

(defun speed () (on 'esc '(get-speed)))

(deftest holds-its-speed-up-the-hill
    (sleep 15)
    (looprange i 0 40 { (expect (speed) 6 0.5) (sleep 1) })
    (expect (on 'dash 'speed) 6 0.05)
    (on 'dash '(expect-screen "cruising.png")))

(deftest the-button-lets-go
    (sleep 10)
    (on 'dash '(feed-pin 4 0))
    (sleep 0.5)
    (expect (on 'esc '(get-current)) 0))

(deftest a-broken-wire-lets-go
    (sleep 10)
    (disconnect 'dash)
    (sleep 0.6)
    (expect (on 'esc '(get-current)) 0)
    (reconnect 'dash)
    (sleep 0.3)
    (expect (> (on 'esc '(get-current)) 0) t))

(deftest the-brake-stops-it-downhill
    (sleep 10)
    (on 'esc '{ (set-slope -0.05) (feed-adc 1 3.0) })
    (sleep 15)
    (expect (speed) 0 0.01))
