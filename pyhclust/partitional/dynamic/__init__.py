"""The dynamic tree cut of Langfelder, Zhang and Horvath (2008), by the shape of branches.

Method "hybrid" has two stages. `_branches` walks up the tree, and keeps a branch as a cluster if it
is large enough, if its *core* of earliest members is tight (a small *scatter*), and if a *gap* lies
between that scatter and the height at which it joins another. `_leftovers` then offers each
remaining object to the nearest cluster. Both read single values of the condensed matrix, and copy
none of it.

Method "tree", in `_profile`, needs no dissimilarities. It cuts at a fixed height, and then breaks
each group where the heights of its leaves, read from left to right, rise above their mean.

Thresholds are often met exactly on rounded data, so the means are R's, in extended precision.
"""
