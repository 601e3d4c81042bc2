"""Fernández and Gómez's multidendrograms, with the names and defaults of R's package mdendro."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

import numpy as np

from pyhclust.agglomerative.tied import _formulas as formulas
from pyhclust.agglomerative.tied._engine import merge_tied
from pyhclust.agglomerative.tied._formulas import TiedLinkage, to_working
from pyhclust.agglomerative.tied._precision import precision_of
from pyhclust.distances._as_dist import as_dist, borrow_dist, carries_its_pairs
from pyhclust.distances._checks import check_finite, warn_if_squared_again, without_negatives
from pyhclust.distances._dist import Dist
from pyhclust.errors import InputError
from pyhclust.inputs._kinds import DistLike
from pyhclust.messages._arguments import as_flag, as_number, match_choice
from pyhclust.messages._r_names import with_hints_for_r
from pyhclust.messages._terms import advice, named
from pyhclust.messages._wording import shown, warn
from pyhclust.trees._multidendrogram import Multidendrogram

_FORMULAS = {
    "arithmetic": formulas.MEAN,
    "single": formulas.LEAST,
    "complete": formulas.GREATEST,
    "geometric": formulas.MEAN,
    "harmonic": formulas.MEAN,
    "versatile": formulas.MEAN,
    "flexible": formulas.FLEXIBLE,
    "centroid": formulas.CENTROID,
    "ward": formulas.WARD,
}
_POWERS = {"geometric": 0.0, "harmonic": -1.0}
_MAY_SQUARE = ("centroid", "ward")
# Working values within these limits can be summed over any cluster, and keep their precision.
_LEAST_WORKING, _GREATEST_WORKING = 1e-290, 1e290


class _Method(NamedTuple):
    name: str
    weighted: bool = False
    square: bool = False


_ALIASES = {
    "ward.D": _Method("ward"),
    "ward.D2": _Method("ward", square=True),
    "average": _Method("arithmetic"),
    "mcquitty": _Method("arithmetic", weighted=True),
    "median": _Method("centroid", weighted=True),
    "single_linkage": _Method("single"),
    "complete_linkage": _Method("complete"),
    "unweighted_average": _Method("arithmetic"),
    "weighted_average": _Method("arithmetic", weighted=True),
    "unweighted_centroid": _Method("centroid"),
    "weighted_centroid": _Method("centroid", weighted=True),
    "joint_between_within": _Method("ward"),
}
METHODS = (*_FORMULAS, *_ALIASES)


@with_hints_for_r
def multidendrogram(
    d: DistLike,
    type_prox: str = "distance",
    digits: int | None = None,
    method: str = "arithmetic",
    par_method: float = 0,
    weighted: bool = False,
    *,
    square: bool | None = None,
    check_squaring: bool = True,
) -> Multidendrogram:
    """Build a tree that does not depend on the order of the rows, as R's ``mdendro::linkage`` does.

    Where several clusters are equally near, `hclust` merges whichever pair comes first. A
    multidendrogram merges them all at once, in a multifurcation, and shows with a band how far
    apart they are. Use it for rounded data, counts and presence-absence data, which have many ties.

    Parameters
    ----------
    d : Dist or condensed vector
        The distances between the objects, or their similarities.
    type_prox : {"distance", "similarity"}
        Whether `d` holds distances or similarities.
    digits : int, optional
        Two values are tied if they are equal to this many decimals. By default it is the number of
        decimals that the values have.
    method : str
        The linkage: "single", "complete", "arithmetic", "geometric", "harmonic", "versatile",
        "flexible", "centroid" or "ward". The names of `hclust` and of the paper work too, and then
        settle `weighted` and `square`.
    par_method : float
        The power of the mean for "versatile", or beta, from -1 to 1, for "flexible".
    weighted : bool
        Whether each merged cluster has the same weight, whatever the number of its objects.
    square : bool, optional
        Whether "ward" and "centroid" square the distances and take the root of the heights. By
        default they do.
    check_squaring : bool
        Whether to warn when distances that are squared already would be squared again.

    Returns
    -------
    Multidendrogram
        The tree.

    See Also
    --------
    ties : Find out whether ties affect the tree of `hclust`.
    describe : The measures that mdendro gives with a tree.

    Notes
    -----
    With "single" and "complete" the distance between two clusters is the least or the greatest
    between their parts, and with "arithmetic" the mean. "geometric", "harmonic" and "versatile"
    take the power mean, with the power 0, -1 or `par_method`. "flexible" mixes the mean between the
    clusters with the mean within them. These names work too:

    - "Single Linkage" and "Complete Linkage".
    - "average" or "Unweighted Average" for "arithmetic", and if weighted "mcquitty" or "Weighted
      Average".
    - "ward.D2" for "ward", and without squaring "ward.D" or "Joint Between-Within".
    - "Unweighted Centroid" for "centroid" without squaring, and if weighted "median" or "Weighted
      Centroid".

    Of similarities, the greatest merge first, and "ward" and "centroid" are refused. "single" then
    takes the greatest, as mdendro's manual defines it, while mdendro 2.2.3 itself takes the least.
    To reproduce its "single", use "versatile" with ``par_method=-np.inf``, and for its "complete"
    ``np.inf``.

    References
    ----------
    Fernández, A. and Gómez, S. (2008). Solving non-uniqueness in agglomerative hierarchical
    clustering using multidendrograms. *Journal of Classification*, 25, 43–65.
    https://doi.org/10.1007/s00357-008-9004-x

    Fernández, A. and Gómez, S. (2020). Versatile linkage: a family of space-conserving strategies
    for agglomerative hierarchical clustering. *Journal of Classification*, 37, 584–597.
    https://doi.org/10.1007/s00357-019-09339-z

    Examples
    --------
    >>> tree = ph.multidendrogram(ph.dist([0, 1, 2, 7]), method="complete")
    >>> tree.merger, tree.height, tree.range
    ((array([-1, -2, -3]), array([-4,  1])), array([1., 7.]), array([1., 0.]))
    """
    type_prox = match_choice(type_prox, ["distance", "similarity"], "type_prox")
    chosen = _resolve(method, as_flag(weighted, "weighted"), square)
    parameter = _parameter(chosen.name, par_method)
    if weighted and chosen.name in ("single", "complete"):
        warn(f"{named('weighted')} was ignored, since {chosen.name} linkage takes no mean.")
    if type_prox == "similarity" and carries_its_pairs(d):
        d = as_dist(d, similarities=False)
    d = borrow_dist(d)
    greatest = check_finite(d)
    linkage = _linkage(chosen, parameter, type_prox, greatest)
    d = _fit_for_power(d, linkage, greatest)
    precision = precision_of(d.values, greatest, digits)
    squarer = chosen.name + advice(", without {square},", square=False) if chosen.square else None
    warn_if_squared_again(d, squarer, check_squaring)
    hierarchy = merge_tied(d, linkage, precision)
    return Multidendrogram(
        hierarchy,
        d.labels,
        squared=d.squared,
        method=chosen.name,
        dist_method=d.method,
        digits=precision.digits,
        par_method=parameter,
        weighted=chosen.weighted,
        square=chosen.square,
    )


def _resolve(method: Any, weighted: bool, square: bool | None) -> _Method:
    if isinstance(method, str) and not method.startswith("ward."):
        method = re.sub("[ -]", "_", method.lower())  # as the paper writes them
    is_alias = isinstance(method, str) and not any(name.startswith(method) for name in _FORMULAS)
    name = match_choice(method, METHODS if is_alias else _FORMULAS, "method")
    square = None if square is None else as_flag(square, "square")
    if name in _ALIASES:
        alias = _ALIASES[name]
        if (weighted and not alias.weighted) or square not in (None, alias.square):
            raise InputError(
                f"Method {name!r} means {alias.name!r}, with its weighting and squaring fixed. To "
                f"set {named('weighted')} or {named('square')} otherwise, use {alias.name!r}."
            )
        return alias
    if square and name not in _MAY_SQUARE:
        raise InputError(
            f"{named('square')} applies only to 'ward' and 'centroid', not to {name!r}."
        )
    return _Method(name, weighted, name in _MAY_SQUARE if square is None else square)


def _parameter(method: str, given: Any) -> float:
    parameter = as_number(given, "par_method")
    if method == "flexible" and not -1 <= parameter <= 1:
        raise InputError(
            f"{named('par_method')} for 'flexible' must be from -1 to 1, not {shown(given)}."
        )
    if method not in ("flexible", "versatile") and parameter != 0:
        raise InputError(
            f"{named('par_method')} applies only to 'versatile' and 'flexible', not {method!r}."
        )
    return parameter


def _linkage(method: _Method, parameter: float, type_prox: str, greatest: float) -> TiedLinkage:
    sign = 1.0 if type_prox == "distance" else -1.0
    if sign < 0 and method.name in _MAY_SQUARE:
        raise InputError(
            f"Method {method.name!r} is defined only for distances. Turn the similarities into "
            "distances, or choose another method."
        )
    power = parameter if method.name == "versatile" else _POWERS.get(method.name, 1.0)
    if np.isinf(power):
        return TiedLinkage(formulas.GREATEST if power * sign > 0 else formulas.LEAST, sign=sign)
    power = 2.0 if method.square else power
    unit = 1.0 if power in (1, 2) or greatest == 0 else greatest
    return TiedLinkage(_FORMULAS[method.name], method.weighted, parameter, power, unit, sign)


def _fit_for_power(d: Dist, linkage: TiedLinkage, greatest: float) -> Dist:
    if linkage.power == 1:
        return d
    d = without_negatives(
        d, "Squaring" if linkage.power == 2 else f"The mean with power {linkage.power:g}"
    )
    if linkage.power not in (0, 2) and greatest > 0:
        _check_range(linkage, d.values.min(where=d.values > 0, initial=greatest))
    return d


def _check_range(linkage: TiedLinkage, least_positive: float) -> None:
    with np.errstate(all="ignore"):
        working = abs(to_working(linkage, least_positive))
    if not _LEAST_WORKING < working < _GREATEST_WORKING:
        raise InputError(
            f"A power of {linkage.power:g} is too extreme for values from {least_positive:.7g} to "
            f"{linkage.unit:.7g}. Choose a milder {named('par_method')}, or an infinite one."
        )
