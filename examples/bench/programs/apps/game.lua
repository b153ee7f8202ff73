function tick(dt)
  for _, e in ipairs(entities) do
    if e:alive() then
      e:move(dt)
      if e:distance_to(player) < 30 then e:damage(7) end
    else
      e:revive()
    end
  end
end
