; A motor controller with the firmware 6.06, which lacks the names that its manual marks as later.

(extends vesc)

(symbols fact (fw-ver (6 6 0)))

(lacks conf-remap-as504x conf-remap-hall enc-sample encoder-abi-state encoder-index-found get-duty-abs get-id-target get-iq-target
    get-temp-mot-res override-led shutdown shutdown-btn-read)
