"""What the agglomerative engines share.

- A *slot* is a row of the working matrix. Object i starts in slot i. When two clusters merge, the
  union takes the lower of their slots, and the other becomes *vacant*. The rest are *live*, and a
  slot's *rank* is its position among the live ones. Ties are broken by the order of the slots.
- A *node* is a cluster's number in the finished tree, which never changes: see `trees._hierarchy`.
- A slot's *neighbour* is the nearest live slot to its right, that is, with a higher number.
- The *tournament* is a priority queue that finds the slot whose neighbour is nearest.
- Union-find turns the edges of a spanning tree into merges, and gathers tied clusters.
"""
