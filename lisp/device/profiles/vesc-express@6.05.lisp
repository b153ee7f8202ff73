; An Express with the firmware 6.05, which lacks the names that its manual marks as later.

(extends "vesc-express@6.06")

(symbols fact (fw-ver (6 5 0)))

(lacks aes-ctr-crypt bms-st can-ping can-update-baud cmds-proc cmds-start-stop connected-hub f-sync fw-info image-save
    mutex-create mutex-lock mutex-unlock nmea-parse nvs-erase nvs-list nvs-qml-erase nvs-qml-erase-partition nvs-qml-init
    nvs-qml-list nvs-qml-read nvs-qml-write nvs-read nvs-write set-fw-name set-pos-time set-print-prefix)
