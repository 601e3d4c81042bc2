"""NbClust's 26 indices for the number of groups, and its vote.

`_cuts` has the partitions and what several indices need of them, and `_indices` has one function
for each index, with the rule by which it picks a k. The aim is to reproduce a published result, so
every departure of NbClust 3.0.1 from an index's usual definition is kept, and marked "Quirk".
"""
