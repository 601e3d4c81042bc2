"""Methods that build a tree by splitting clusters.

`_diana` is R's `diana`, over the engine in `_splinter`. `roux` holds `divide`, which has many ways
to split a cluster, the splinter group among them.
"""
