; An Express on an ESP32-S3 with PSRAM.

(extends vesc-express)

(limits (pairs 8192) (memory 524288))
(symbols fact (hw-target "esp32s3") (cpu-freq 240))
