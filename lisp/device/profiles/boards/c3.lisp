; The official boards have an ESP32-C3, which runs with Bluetooth on and WiFi off.

(extends vesc-express)

(limits (pairs 5120) (memory 65536))
(symbols setting (wifi-mode 0) (ble-mode 1))

; For a board that starts its I2C bus itself.
(defun own-i2c () (setq i2c-hertz 100000))
