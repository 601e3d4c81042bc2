"""The distances between columns that `pvclust` clusters."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyhclust.distances._as_dist import as_dist
from pyhclust.distances._subset import among
from pyhclust.distances.metrics._cor import USES
from pyhclust.distances.metrics._correlations import complete_correlations, pairwise_correlations
from pyhclust.distances.metrics._dist_formulas import METRICS, METRICS_FOR_FINITE_DATA
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels, as_index, positions_in
from pyhclust.messages._arguments import match_choice
from pyhclust.runtime._arrays import Floats
from pyhclust.runtime.jit._failures import or_plainly

BY_CORRELATION = ("correlation", "abscor")
_OF_PVCLUST = (*BY_CORRELATION, "uncentered")
METHODS = (*_OF_PVCLUST, *METRICS)


class ColumnDistance(NamedTuple):
    method: str | Callable[[pd.DataFrame], Any]
    use: str
    columns: Labels

    @classmethod
    def of(cls, method: Any, use: Any, columns: Labels) -> "ColumnDistance":
        if not callable(method):
            method = match_choice(method, METHODS, "method_dist", older=[_OF_PVCLUST])
        use = match_choice(use, USES, "use_cor")
        return cls(method, "complete.obs" if use == "na.or.complete" else use, columns)

    @property
    def drops_incomplete_rows(self) -> bool:
        by_use = self.method in BY_CORRELATION and self.use == "complete.obs"
        return by_use or self.method == "uncentered"

    @np.errstate(all="ignore")
    def between_columns(self, x: Floats) -> Floats:
        """Condensed, with R's bits, and with NaN where there is no distance."""
        if callable(self.method):
            return self._by_function(self.method, x)
        if self.method in METRICS:
            metrics = METRICS_FOR_FINITE_DATA if np.isfinite(x).all() else METRICS
            return metrics[self.method].between_rows(x.T, 2.0)
        x = x[~np.isnan(x).any(axis=1)] if self.drops_incomplete_rows else x
        square = _cosines(x) if self.method == "uncentered" else self._correlations(x)
        values: Floats = square[np.triu_indices(len(square), 1)]
        return 1 - (np.abs(values) if self.method == "abscor" else values)

    @or_plainly
    def _correlations(self, x: Floats) -> Floats:
        if len(x) < 2:
            return np.full((x.shape[1],) * 2, np.nan)
        if self.use == "pairwise.complete.obs":
            return pairwise_correlations(x, None, is_ranked=False).as_matrix()
        return complete_correlations(x, None).as_matrix()

    def _by_function(self, function: Callable[[pd.DataFrame], Any], x: Floats) -> Floats:
        d = as_dist(function(pd.DataFrame(x, columns=self.columns, copy=True)))
        if d.size != x.shape[1]:
            raise InputError(
                f"method_dist must give the distances between the {x.shape[1]:,} columns, but it "
                f"gave those between {d.size:,} objects. Try ph.dist(x.T) in place of ph.dist(x)."
            )
        order = positions_in(d.labels, as_index(self.columns, d.size), "method_dist's result", "x")
        return d.values if order is None else among(d.values, d.size, order)


def _cosines(x: Floats) -> Floats:
    """Row after row, since BLAS would add in an order of its own."""
    products = np.zeros((x.shape[1],) * 2)
    for row in x:
        products += np.outer(row, row)
    return np.asarray(products / np.sqrt(np.outer(products.diagonal(), products.diagonal())))
