function tick(dt) {
  for (let i = 0; i < entities.length; i++) {
    const e = entities[i];
    if (e.alive()) {
      e.move(dt);
      if (e.distanceTo(player) < 30) e.damage(7);
    } else {
      e.revive();
    }
  }
}
