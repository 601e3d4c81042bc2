"""Methods that cluster many times over: `choose_k`, `clus_gap`, `pvclust`, `consensus_cluster` and
`clusterboot`.

All random numbers are drawn on the calling thread, in R's order, a batch at a time. Only the work
on them is shared out, so results do not depend on the workers, and memory does not grow with the
number of replicates.
"""
