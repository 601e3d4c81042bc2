"""Every dissimilarity of the package under one set of names."""

from typing import Any

from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics import _dist_formulas
from pyhclust.distances.metrics._cor import METHODS as CORRELATIONS
from pyhclust.distances.metrics._daisy import daisy
from pyhclust.distances.metrics._dist import dist
from pyhclust.distances.metrics._vegdist import vegdist
from pyhclust.distances.metrics._vegdist_methods import FIRST_METHODS, METHODS
from pyhclust.messages._arguments import match_choice

# Where `dist` or `daisy` shares a name with `vegdist`, it is theirs.
_OF_OTHERS = (*_dist_formulas.METRICS, "gower")
OF_VEGDIST = tuple(name for name in METHODS if name not in _OF_OTHERS)
METRIC_NAMES = (*_OF_OTHERS, *OF_VEGDIST, *CORRELATIONS)
_EARLIER = (*_dist_formulas.METRICS_OF_R, "bray"), (*_OF_OTHERS, *FIRST_METHODS, *CORRELATIONS)


def match_metric(name: Any, argument: str = "metric") -> str:
    if isinstance(name, str) and name == "correlation":  # as pheatmap and SciPy call it
        return "pearson"
    return match_choice(name, METRIC_NAMES, argument, older=_EARLIER)


def measure(x: Any, metric: str, **options: Any) -> Dist:
    """The dissimilarities between rows. `options` go to the function that has the metric."""
    metric = match_metric(metric)
    if metric == "gower":
        return daisy(x, metric, **options)
    if metric in OF_VEGDIST:
        return vegdist(x, metric, **options)
    return dist(x, metric, **options)


__all__ = ["CORRELATIONS", "METRIC_NAMES", "OF_VEGDIST", "match_metric", "measure"]
