; A VESC motor controller, with the firmware bldc 7.00.

(limits (pairs 2750) (memory 28672) (stack 256) (upload 131066) (step-ns 20000))
(libraries array bits dynamic math mutex string struct)
