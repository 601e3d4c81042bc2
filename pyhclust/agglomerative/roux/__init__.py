"""The engine of `agglomerate`, for the criteria of Roux (2018) that have no update formula.

It keeps a square matrix with the score of every two clusters, and the least score of each row. A
step merges the first pair whose score is the least, to within rounding. A score depends only on its
own two clusters and on the whole set of objects, so only the union's scores change. Only the rows
whose least was with one of the merged pair are searched again.

`_criteria.Clusters` keeps the sums and the greatest distances between clusters, from which one
cluster is scored against all others in O(n), or for the silhouette O(n) times its size. The memory
is four square matrices.
"""
