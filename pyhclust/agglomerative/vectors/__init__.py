"""The engines of `hclust_points`, which work from coordinates in O(n·p) memory.

Ward's method, centroid and median (`_centres`) know a cluster by its centre and its size, from
which the cost of merging two follows. This is the stored-data form of the "generic" algorithm of
Müllner (2011, arXiv:1109.2378). Each cluster remembers the neighbour that it found when it last
searched. The cost between two clusters never changes while both exist, and at least one of the two
has seen the other. So the least remembered cost is never above that of the cheapest pair. If its
neighbour still exists it is the cheapest pair, and otherwise that cluster searches again.

Single linkage (`_boruvka`) is the minimum spanning tree, by Borůvka's algorithm. In each round
every *component*, a set of points that are connected so far, adds its shortest edge to another.
That at least halves their number, so there are at most log₂ n rounds.

Both search a `Space` (`_kd_tree`): the centres, laid out in the leaves of a k-d tree (`_boxes`). A
*slot* is here a position in that layout. A search takes about log n steps in few dimensions, and n
in many. There the engine in `products` takes over, which searches for many clusters at once on all
threads. It alone does average linkage. It cannot do centroid and median, which are not reducible.

All start from one working copy of the table (`_points`), in which identical rows are merged first.
The arithmetic is not R's, so last bits and ties may differ from `hclust`'s.
"""
