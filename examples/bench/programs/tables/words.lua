local size = 60
local syllables = {"ka", "ri", "mo", "ten", "sul", "a", "bre", "no", "vi", "ost", "lu", "den", "pa", "im", "gar", "e"}
local function word(n)
  return syllables[n % 16 + 1] .. syllables[math.floor(n / 16) % 16 + 1] .. syllables[math.floor(n / 256) % 16 + 1]
end
local text = {}
for i = 0, 19999 do text[i + 1] = word(i * 31 % 4099 * (i % 61) % 4096) end
local function count_words(words)
  local counts = {}
  for _, w in ipairs(words) do counts[w] = (counts[w] or 0) + 1 end
  return counts
end
local total = 0
for _ = 1, size do
  for w, n in pairs(count_words(text)) do total = (total + n * #w) % 1000003 end
end
print(total)
