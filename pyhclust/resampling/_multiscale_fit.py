"""From the counts at several sample sizes to p-values (Shimodaira 2004; with Terada, 2019).

The normal quantile of a cluster's frequency at the relative size r is modelled as v·√r + c/√r,
where v is the data's signed distance from the boundary of the region that gives this cluster, and c
is the curvature of that boundary.
"""

import numpy as np
import pandas as pd

from pyhclust.arithmetic.extended._numbers import refined_means
from pyhclust.runtime._arrays import Floats, Ints
from pyhclust.runtime.jit._primitives import Value

COLUMNS = ["si", "au", "bp", "se.si", "se.au", "se.bp", "v", "c", "pchi"]
_LEAST_SHARE, _LEAST_SCALES = 0.001, 3


def fitted_edges(counts: Ints, r: Floats, nboot: int) -> pd.DataFrame:
    shares = counts / nboot
    means = refined_means(shares.T)
    rows = [_fit(each, mean, r, nboot) for each, mean in zip(shares, means, strict=True)]
    return pd.DataFrame(rows, pd.RangeIndex(1, len(rows) + 1, name="edge"), COLUMNS, dtype=float)


@np.errstate(all="ignore")
def _fit(shares: Floats, mean: float, r: Floats, nboot: int) -> list[float]:
    from scipy.special import chdtrc, ndtr, ndtri

    is_usable = (shares > _LEAST_SHARE) & (shares < 1 - _LEAST_SHARE)
    if is_usable.sum() < _LEAST_SCALES:  # the cluster is nearly always there, or nearly never
        return [float(mean >= 0.5)] * 3 + [0.0] * 6
    q, root = shares[is_usable], np.sqrt(r[is_usable])
    z, design = -ndtri(q), np.column_stack([root, 1 / root])
    weights = _density(z) ** 2 * nboot / (q * (1 - q))
    solver = np.linalg.pinv(design * np.sqrt(weights)[:, np.newaxis])
    v, c = solver @ (z * np.sqrt(weights))
    misfit = weights @ (z - design @ (v, c)) ** 2

    def error(by_v: float, by_c: float) -> float:
        return float(np.linalg.norm(np.array([by_v, by_c]) @ solver))

    si = float(np.clip(1 - ndtr(v - c) / ndtr(-c), 0, 1))
    first, second = _density(v - c) / ndtr(-c), ndtr(v - c) * _density(c) / ndtr(-c) ** 2
    return [
        *(si, ndtr(c - v), ndtr(-v - c)),
        error(first, second - first) if 0 < si < 1 else 0.0,
        _density(v - c) * error(1, -1),
        _density(v + c) * error(1, 1),
        *(v, c, chdtrc(len(q) - 2, misfit)),
    ]


def _density(z: Value) -> Value:
    return np.exp(-z * z / 2) / np.sqrt(2 * np.pi)
