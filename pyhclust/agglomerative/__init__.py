"""Methods that build a tree by merging clusters.

Each file here is one public function, which checks its arguments and hands over to an engine:

- `pairwise` merges two clusters at a time in a distance matrix, for `hclust` and `agnes`.
- `tied` merges all tied clusters at once in a distance matrix, for `multidendrogram`.
- `vectors` merges clusters of points with no matrix, for `hclust_points`.
- `roux` merges by criteria that have no update formula, for `agglomerate`.

`common` has the data structures that they share.
"""
