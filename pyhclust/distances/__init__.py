"""The `Dist` type: its condensed matrix, its checks, and `as_dist`. `metrics` computes one."""
