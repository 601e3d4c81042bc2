"""The indices, in NbClust's order. Each is a function of one cut."""

from collections.abc import Callable
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from pyhclust.crosscheck.nbclust import _rules as rules
from pyhclust.crosscheck.nbclust._cuts import Cut


def _kl(cut: Cut) -> Any:
    def fall(k: int) -> Any:
        return (k - 1) ** (2 / cut.p) * cut.cuts[k - 1].wss - k ** (2 / cut.p) * cut.cuts[k].wss

    return abs(fall(cut.k) / fall(cut.k + 1))


def _ch(cut: Cut) -> Any:
    return (cut.cuts[1].wss - cut.wss) / (cut.k - 1) / (cut.wss / (cut.n - cut.k))


def _hartigan(cut: Cut) -> Any:
    """Quirk: the usual factor is n - k - 1."""
    return (cut.wss / cut.next.wss - 1) * (cut.n - cut.k)


def _ccc(cut: Cut) -> Any:
    n, k, p = cut.n, cut.k, cut.p
    spreads = np.sqrt(np.linalg.eigvalsh(cut.cuts.total / (n - 1))[::-1])

    def edge(dimensions: int) -> Any:
        return np.exp((np.log(spreads[:dimensions]).sum() - np.log(k)) / dimensions)

    q = min(int((spreads >= edge(p)).sum()), k - 1) or p
    u = spreads / edge(q)
    lost = ((1 / (n + u[:q])).sum() + (u[q:] ** 2 / (n + u[q:])).sum()) / (u @ u)
    expected = 1 - lost * (n - k) ** 2 / n * (1 + 4 / n)
    return np.log((1 - expected) * _rubin(cut)) * np.sqrt(n * q / 2) / (0.001 + expected) ** 1.2


def _scott(cut: Cut) -> Any:
    return cut.n * (np.linalg.slogdet(cut.cuts.total)[1] - np.linalg.slogdet(cut.scatter)[1])


def _marriot(cut: Cut) -> Any:
    return cut.k**2 * np.linalg.det(cut.scatter)


def _trcovw(cut: Cut) -> Any:
    if cut.p > cut.n:  # the same from the rows' products, since the scatter matrix may not fit
        centred = cut.residuals - cut.residuals.mean(axis=1, keepdims=True)
        return ((centred @ centred.T) * (cut.residuals @ cut.residuals.T)).sum() / (cut.p - 1)
    return cut.scatter.var(axis=0, ddof=1).sum()


def _friedman(cut: Cut) -> Any:
    """Quirk: it multiplies the diagonals, where the usual index takes the trace of the product."""
    return np.linalg.inv(cut.scatter).diagonal() @ (cut.sizes @ cut.centres**2)


def _rubin(cut: Cut) -> Any:
    """Quirk: the usual index is a ratio of determinants."""
    return np.square(cut.cuts.x).sum() / cut.wss


def _cindex(cut: Cut) -> Any:
    """Quirk: the bounds are the extremes within groups, and a group of one adds the number 1."""
    distances, has_pairs = cut.distances, cut.sizes > 1
    least = np.where(has_pairs, distances.separations.diagonal(), 1).min()
    greatest = np.where(has_pairs, distances.extremes[1], 1).max()
    return (distances.mean_within() - least) / (greatest - least) if least < greatest else np.nan


def _db(cut: Cut) -> Any:
    spreads = np.sqrt(cut.variances.sum(axis=1))
    ratios = (spreads[:, np.newaxis] + spreads) / cut.between_centres
    return np.where(np.isfinite(ratios), ratios, -np.inf).max(axis=1).mean()


def _silhouette(cut: Cut) -> Any:
    """Quirk: a row that is alone in its group scores 1, and not 0."""
    return cut.distances.silhouette(of_one_alone=1)[0].mean()


def _duda(cut: Cut) -> Any:
    return cut.split.squares_after / cut.split.squares_before


def _pseudot2(cut: Cut) -> Any:
    before, after, _, size = cut.split
    return (before - after) / (after / np.float64(size - 2))


def _beale(cut: Cut) -> Any:
    """Quirk: the usual divisor is 2^(2/p) (n - 1) / (n - 2) - 1."""
    before, after, size, _ = cut.split
    return (before - after) / after / ((2 ** (2 / cut.p) - 1) * (size - 1) / np.float64(size - 2))


def _least_duda(cut: Cut) -> Any:
    p = cut.p
    return (
        1
        - 2 / (np.pi * p)
        - 3.2 * np.sqrt(2 * (1 - 8 / (np.pi**2 * p)) / (cut.split.size_before * p))
    )


def _greatest_pseudot2(cut: Cut) -> Any:
    return (cut.split.size_after - 2) * (1 - _least_duda(cut)) / _least_duda(cut)


def _beales_p(cut: Cut) -> Any:
    from scipy.special import fdtrc

    freedom = (cut.split.size_before - 2) * cut.p
    return fdtrc(cut.p, freedom, np.maximum(_beale(cut), 0)) if freedom > 0 else np.nan


def _ratkowsky(cut: Cut) -> Any:
    totals = cut.cuts[1].squares
    return np.sqrt((totals - cut.squares) / totals).mean() / np.sqrt(cut.k)


def _ptbiserial(cut: Cut) -> Any:
    pairs = len(cut.cuts.d)
    return cut.distances.point_biserial() * np.sqrt((pairs - 1) / pairs)


def _frey(cut: Cut) -> Any:
    now, then = cut.distances, cut.next.distances
    return np.divide(
        then.mean_between() - now.mean_between(), then.mean_within() - now.mean_within()
    )


def _mcclain(cut: Cut) -> Any:
    """Quirk: each mean is divided by its number of pairs again, which favours the least k."""
    each = cut.distances
    return np.divide(
        each.mean_within() / each.pairs_within, each.mean_between() / each.pairs_between
    )


def _dunn(cut: Cut) -> Any:
    return cut.distances.least_between().min() / cut.distances.extremes[1].max()


def _hubert(cut: Cut) -> Any:
    """Quirk: it is no correlation, since it divides by the norms of the columns' variances."""
    n, d, between, shares = cut.n, cut.cuts.d, cut.between_centres, cut.sizes / cut.n
    mean_d, mean_between = 2 * d.sum() / n**2, shares @ between @ shares
    pairs = np.outer(cut.sizes, cut.sizes) - np.diag(cut.sizes)
    products = np.sum((cut.distances.block_sums - mean_d * pairs) * (between - mean_between)) / 2
    variances = shares @ (between - shares @ between) ** 2
    return products / (len(d) * cut.cuts.spread_of_d * np.sqrt(cut.sizes @ variances**2))


def _scatter(cut: Cut) -> Any:
    return np.linalg.norm(cut.variances, axis=1).mean() / np.linalg.norm(cut.cuts[1].variances)


def _separation(cut: Cut) -> Any:
    between = cut.between_centres[~np.eye(cut.k, dtype=bool)]
    return between.max() / between.min() * (1 / cut.between_centres.sum(axis=1)).sum()


def _sdindex(cut: Cut) -> Any:
    return _separation(cut.cuts[cut.cuts.ks[-1]]) * _scatter(cut) + _separation(cut)


def _dindex(cut: Cut) -> Any:
    return np.linalg.norm(cut.residuals, axis=1).mean()


def _sdbw(cut: Cut) -> Any:
    radius = np.sqrt(np.linalg.norm(cut.variances, axis=1).sum()) / cut.k
    rows = [cut.rows(group) for group in range(cut.k)]

    def density(*groups: int) -> int:
        middle = cut.centres[list(groups)].mean(axis=0)
        return sum(int((np.linalg.norm(rows[g] - middle, axis=1) <= radius).sum()) for g in groups)

    own = [density(group) for group in range(cut.k)]
    ratios = [
        density(g, h) / (max(own[g], own[h]) or np.inf) for g, h in combinations(range(cut.k), 2)
    ]
    return _scatter(cut) + np.mean(ratios)


class Criterion(NamedTuple):
    value: Callable[[Cut], Any]
    rule: rules.Rule
    # The name and the function of what a test compares its value with.
    critical: tuple[str, Callable[[Cut], Any]] | None = None


INDICES = {
    "KL": Criterion(_kl, rules.greatest),
    "CH": Criterion(_ch, rules.greatest),
    "Hartigan": Criterion(_hartigan, rules.greatest_jump),
    "CCC": Criterion(_ccc, rules.greatest),
    "Scott": Criterion(_scott, rules.greatest_jump),
    "Marriot": Criterion(_marriot, rules.greatest_bend),
    "TrCovW": Criterion(_trcovw, rules.greatest_jump),
    "TraceW": Criterion(lambda cut: cut.wss, rules.greatest_bend),
    "Friedman": Criterion(_friedman, rules.greatest_jump),
    "Rubin": Criterion(_rubin, rules.least_bend),
    "Cindex": Criterion(_cindex, rules.least),
    "DB": Criterion(_db, rules.least),
    "Silhouette": Criterion(_silhouette, rules.greatest),
    "Duda": Criterion(_duda, rules.first_at_least, ("CritValue_Duda", _least_duda)),
    "Pseudot2": Criterion(
        _pseudot2, rules.first_at_most, ("CritValue_PseudoT2", _greatest_pseudot2)
    ),
    "Beale": Criterion(_beale, rules.first_not_significant, ("Fvalue_Beale", _beales_p)),
    "Ratkowsky": Criterion(_ratkowsky, rules.greatest),
    "Ball": Criterion(lambda cut: cut.wss / cut.k, rules.greatest_jump),
    "Ptbiserial": Criterion(_ptbiserial, rules.greatest),
    "Frey": Criterion(_frey, rules.last_before_1),
    "McClain": Criterion(_mcclain, rules.least),
    "Dunn": Criterion(_dunn, rules.greatest),
    "Hubert": Criterion(_hubert, rules.none),
    "SDindex": Criterion(_sdindex, rules.least),
    "Dindex": Criterion(_dindex, rules.none),
    "SDbw": Criterion(_sdbw, rules.least),
}
OF_DISSIMILARITIES = ("Cindex", "Silhouette", "Frey", "McClain", "Dunn")
OF_THE_ORIGIN = ("CCC", "Scott", "Friedman", "Rubin")
OF_A_REGULAR_SCATTER = ("CCC", "Scott", "Marriot", "Friedman")
# With one column NbClust measures the first five from each group's first row, and has no TrCovW.
OF_TWO_COLUMNS = ("KL", "CH", "Hartigan", "Ratkowsky", "Ball", "TrCovW")
