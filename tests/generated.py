"""Inputs that many tests share. `RandomState` is used because its streams never change."""

import warnings

import numpy as np
import pandas as pd
from hypothesis import strategies as st
from scipy.spatial.distance import squareform

import pyhclust as ph

HCLUST_METHODS = [
    "ward.D",
    "ward.D2",
    "single",
    "complete",
    "average",
    "mcquitty",
    "median",
    "centroid",
]
METRICS = ["euclidean", "maximum", "manhattan", "canberra", "binary", "minkowski"]

# R's tables with a row for each object. Several have missing values.
R_TABLES = [
    *("USArrests", "iris", "mtcars", "swiss", "trees", "women", "cars", "faithful", "attitude"),
    *("longley", "stackloss", "rock", "state.x77", "USJudgeRatings", "LifeCycleSavings"),
    *("airquality", "quakes", "volcano", "anscombe", "cluster::ruspini", "vegan::dune"),
]
# One with ties, one with gaps, one with few columns, one with many, and one with large values.
KINDS_OF_R_TABLE = ["iris", "airquality", "women", "vegan::dune", "state.x77"]


def pairs(n):
    return n * (n - 1) // 2


def _hub_last(random, n):
    """Points at similar distances from each other, with the ones near their centre last."""
    return ph.dist(random.randint(-3, 4, (n, 40)) * np.linspace(3, 0.1, n).round(1)[:, None])


# Each makes dissimilarities between n objects that are hard on ties or on rounding.
DISSIMILARITIES = {
    "continuous": lambda random, n: ph.dist(random.rand(n, 3)),
    "grid": lambda random, n: ph.dist(random.randint(0, 5, (n, 2))),
    "decimals": lambda random, n: ph.dist(random.randint(0, 30, (n, 2)) / 10, "manhattan"),
    "duplicates": lambda random, n: ph.dist(
        random.rand(n // 4 + 1, 2)[random.randint(0, n // 4 + 1, n)]
    ),
    "sparse bits": lambda random, n: ph.dist(random.rand(n, 20) < 0.1, "manhattan"),
    "few integers": lambda random, n: random.randint(1, 4, pairs(n)),
    "many integers": lambda random, n: random.randint(1, n + 1, pairs(n)),
    "tenths": lambda random, n: random.randint(1, 8, pairs(n)) / 10,
    "last bits": lambda random, n: 0.7 + random.randint(0, 4, pairs(n)) * 2.0**-53,
    "negative": lambda random, n: (
        random.randint(-4, 5, pairs(n)) / 10 * random.choice([-1, 1], pairs(n))
    ),
    "all equal": lambda random, n: np.full(pairs(n), 0.7),
    "chain": lambda random, n: ph.dist(np.arange(n, 0, -1) ** 2),
    "hub last": _hub_last,
}


def dissimilarities(kind, n, seed=0):
    with warnings.catch_warnings():
        warnings.filterwarnings(
            "ignore", "The table looks like a distance matrix"
        )  # as 2 × 2 tables may
        return np.array(DISSIMILARITIES[kind](np.random.RandomState(seed), n), dtype=float)


def with_gaps(table, share=0.15, seed=0):
    return np.where(np.random.RandomState(seed).rand(*table.shape) < share, np.nan, table)


def any_dissimilarities(most=30, kinds=tuple(DISSIMILARITIES)):
    return st.builds(
        dissimilarities, st.sampled_from(kinds), st.integers(2, most), st.integers(0, 10_000)
    )


def reordered(values, order):
    return squareform(squareform(values)[np.ix_(order, order)])


def communities(sizes=(8, 7, 6), species=18, seed=0):
    """Counts of species at sites in groups, each group with species of its own."""
    random = np.random.RandomState(seed)
    means = np.repeat(random.gamma(0.5, 8, (len(sizes), species)), sizes, axis=0)
    return pd.DataFrame(random.poisson(means), [f"site {i}" for i in range(sum(sizes))])
