"""Every dissimilarity of the package under one set of names."""

from typing import Any

import pandas as pd

from pyhclust.distances._as_dist import as_dist
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics import _dist_formulas, _vegdist
from pyhclust.distances.metrics._cor import cor
from pyhclust.distances.metrics._daisy import daisy
from pyhclust.distances.metrics._dist import dist
from pyhclust.inputs._table import as_table
from pyhclust.runtime._arguments import match_choice

CORRELATIONS = ("pearson", "spearman")
METRIC_NAMES = (*_dist_formulas.METRICS, "gower", *_vegdist.METRICS, *CORRELATIONS)


def measure(x: Any, metric: str, **options: Any) -> Dist:
    """The dissimilarities between rows. `options` go to the function that has the metric."""
    metric = match_choice(metric, METRIC_NAMES, "metric")
    if metric == "gower":
        return daisy(x, metric, **options)
    if metric in _vegdist.METRICS:
        return _vegdist.vegdist(x, metric, **options)
    if metric in CORRELATIONS:
        table = as_table(x)
        rows = pd.DataFrame(table.values.T, index=table.columns, columns=table.labels)
        return Dist(as_dist(1 - cor(rows, metric, **options)).values, table.labels, metric)
    return dist(x, metric, **options)
