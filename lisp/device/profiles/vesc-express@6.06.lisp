; An Express with the firmware 6.06, which lacks the names that its manual marks as later.

(extends vesc-express)

(symbols fact (fw-ver (6 6 0)))

(lacks bme280-hum bme280-pres bme280-start bme280-stop bme280-temp)
