#!/usr/bin/env lua
--[[ Counts the words of a text,
     and prints the most frequent first. ]]
local TEXT <const> = [[the café and the crêpe and the tea]]

local counts, words = {}, {}
for word in TEXT:gmatch "%S+" do
  if not counts[word] then words[#words + 1] = word end
  counts[word] = (counts[word] or 0) + 1
end

table.sort(words, function(a, b)
  return counts[a] > counts[b] or counts[a] == counts[b] and a < b
end)

for rank = 1, math.min(#words, 0x10) do
  print(("%d\t%s"):format(counts[words[rank]], words[rank]))
end
