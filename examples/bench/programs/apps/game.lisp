; One tick of a game: every entity moves, and is hurt near the player. The dead come back.
(defun tick (dt)
  (loopforeach e entities
    (if (invoke e 'alive)
      {
        (invoke e 'move dt)
        (when (< (invoke e 'distance-to player) 30) (invoke e 'damage 7))
      }
      (invoke e 'revive))))
