"""The engine of `pam`: partitioning around medoids (Kaufman and Rousseeuw 1990, chapter 2).

A *medoid* is an object that stands for its cluster, and the aim is the least sum of dissimilarities
from each object to its nearest medoid. BUILD adds the k medoids one at a time, each time the one
that lowers that sum most. SWAP then exchanges a medoid for another object, for as long as that
lowers it.

Both need the *effect* of every candidate, which is a sum over all objects. Either member of a
cluster of two is as good a medoid, so ties are everywhere, and rounding breaks them. Each sum
therefore takes its terms in R's order, and the loops run across candidates instead. A round costs
O(k·n²), and the dissimilarities are held as a square matrix. `clara` (`_samples`) runs both steps
on small samples instead, and scores their medoids on the whole table in O(n·k·p) time.
"""
