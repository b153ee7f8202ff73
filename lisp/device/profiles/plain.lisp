; No device: scripts get only virtual time, and events.

(input (event message) "Sends a message to the script's event handler."
    (require (post message) "no living process is registered with event-register-handler"))
