"""`hclust` as a scikit-learn estimator."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, Self

import numpy as np
import pandas as pd

from pyhclust.agglomerative._hclust import hclust
from pyhclust.distances._as_dist import as_dist, carries_its_pairs
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._by_name import match_metric, measure
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import TableLike
from pyhclust.inputs._other_libraries import as_pandas
from pyhclust.inputs._table import as_array, as_table
from pyhclust.messages._arguments import as_flag
from pyhclust.messages._extras import import_extra
from pyhclust.messages._wording import warn
from pyhclust.trees._cutree import cutree
from pyhclust.trees._linkage import to_linkage

if not TYPE_CHECKING:
    import_extra("sklearn", "sklearn")

from sklearn.base import BaseEstimator, ClusterMixin
from sklearn.utils.validation import validate_data

_WITH_GAPS = (
    "X contains NaN, which scikit-learn refuses in an array. Pass pandas.DataFrame(X) to have "
    "missing values left out pair by pair, as R's dist does."
)


class HierarchicalClustering(ClusterMixin, BaseEstimator):  # type: ignore[misc]
    """R's ``hclust`` and ``cutree`` as a scikit-learn estimator, for use in a pipeline.

    Parameters
    ----------
    n_clusters : int or None
        The number of groups to cut the tree into.
    method : str
        The linkage, as for `hclust`. Any of them works with any metric, Ward's included.
    metric : str
        A metric of `dist` or `vegdist`, a correlation such as "pearson", or "precomputed" for a
        square matrix or a `Dist`. "gower" takes a DataFrame of mixed columns, as `daisy` does.
        Missing values are treated as that metric treats them.
    square : bool
        Whether to cluster the squared distances, as "ward.D", "centroid" and "median" expect.
    distance_threshold : float or None
        Keep the merges at or below this height, as `cutree` does. scikit-learn's own
        ``AgglomerativeClustering`` drops a merge at exactly this height. Set `n_clusters` to None
        with it.

    Attributes
    ----------
    labels_ : ndarray
        Each object's group, as `cutree` gives it, but counted from 0.
    tree_ : Hclust
        The tree.
    n_clusters_, children_, distances_ : int, ndarray, ndarray
        The number of groups, the merges and their heights, as in scikit-learn's
        ``AgglomerativeClustering``.

    Examples
    --------
    >>> ph.HierarchicalClustering(2).fit_predict([[0], [9], [1]])
    array([0, 1, 0])
    """

    def __init__(
        self,
        n_clusters: int | None = 2,
        *,
        method: str = "ward.D2",
        metric: str = "euclidean",
        square: bool = False,
        distance_threshold: float | None = None,
    ) -> None:
        self.n_clusters = n_clusters
        self.method = method
        self.metric = metric
        self.square = square
        self.distance_threshold = distance_threshold

    def fit(self, X: TableLike, y: Any = None) -> Self:
        """Build the tree and cut it. `y` is ignored."""
        if (self.n_clusters is None) == (self.distance_threshold is None):
            raise InputError("Exactly one of n_clusters and distance_threshold must be None.")
        d = self._dissimilarities(X)
        squared = as_flag(self.square, "square")
        self.tree_ = hclust(d**2 if squared else d, self.method, overwrite=True)
        self.labels_ = cutree(self.tree_, self.n_clusters, self.distance_threshold).to_numpy() - 1
        self.n_clusters_ = int(self.labels_.max()) + 1
        self.children_ = to_linkage(self.tree_)[:, :2].astype(np.intp)
        self.distances_ = self.tree_.height.copy()
        return self

    def _dissimilarities(self, X: Any) -> Dist:
        if self.metric == "precomputed" and (isinstance(X, Dist) or carries_its_pairs(X)):
            return as_dist(X)
        x = as_pandas(X)
        x = as_array(x, "X") if isinstance(x, np.ma.MaskedArray) else x
        is_frame = isinstance(x, pd.DataFrame)
        try:  # a DataFrame stays one, with its labels and its categories
            x = validate_data(
                self,
                x,
                skip_check_array=is_frame,
                ensure_min_samples=2,
                ensure_all_finite="allow-nan",
            )
        except ValueError as error:
            raise InputError(str(error)) from error
        if not is_frame and not self._is_mixed() and np.isnan(x).any():
            raise InputError(_WITH_GAPS)
        if self.metric == "precomputed":
            return as_dist(x)
        return measure(_as_numbers(x) if is_frame and not self._is_mixed() else x, self.metric)

    def _is_mixed(self) -> bool:
        return self.metric != "precomputed" and match_metric(self.metric) == "gower"

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.pairwise = self.metric == "precomputed"
        tags.input_tags.allow_nan = self.metric == "gower"
        return tags


def _as_numbers(frame: pd.DataFrame) -> pd.DataFrame:
    """scikit-learn takes categories and text that read as numbers, where `dist` refuses them."""
    try:
        as_table(frame, "X")
    except InputError as refusal:
        try:
            frame = frame.astype(float)
        except (TypeError, ValueError):
            raise refusal from None
        warn("Categories or text in X were taken as numbers. For factors, use metric='gower'.")
    return frame
