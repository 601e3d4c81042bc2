"""The engines of `kmeans`: one *run* from given starting centres, by one of three algorithms.

Each lowers the sum of squares within clusters until no object wants to move. Lloyd (1982) gives
every object to its nearest centre and then averages. MacQueen (1967) updates two centres after each
move. Hartigan and Wong (1979) move an object whenever that lowers the sum, counting the shift of
both centres, and so escape partitions where the other two stop. A pass costs O(n·k·p).

Different runs often reach one partition under different numberings, and the last bit of their sums
then decides which wins. So every sum is taken in R's order, and centres that R updates step by step
are updated so here, with the same rounding. `_starts` draws the starting centres as R does.
"""
