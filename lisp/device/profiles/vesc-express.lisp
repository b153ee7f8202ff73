; A VESC Express, with the firmware vesc_express 7.00.

(limits (pairs 9216) (memory 88064) (stack 256) (upload 524282) (step-ns 10000))
(libraries array bits dynamic dynamic-array math mutex string struct)
