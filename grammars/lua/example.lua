-- Prints the most frequent words of a text.
local text <const> = [[
the wood is cut and the wood grows back
]]

local counts, words = {}, {}
for word in text:gmatch "%a+" do
  if not counts[word] then words[#words + 1] = word end
  counts[word] = (counts[word] or 0) + 1
end

table.sort(words, function(a, b) return counts[a] > counts[b] end)
for rank = 1, 2 do
  print(words[rank] .. ": " .. counts[words[rank]])
end
