"""Every transformation of a table under one set of names, each with its call in Python and in R."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from pyhclust import base
from pyhclust.arithmetic.extended._numbers import refined_means, standard_deviations
from pyhclust.errors import InputError
from pyhclust.inputs._table import as_table
from pyhclust.messages._terms import named
from pyhclust.runtime._arrays import Floats
from pyhclust.transforms._decostand import METHODS, decostand, wisconsin
from pyhclust.transforms._scale import scale


class Transform(NamedTuple):
    """`run` takes a table and gives one. In the two calls, {0} stands for that table."""

    run: Callable[[Any], Any]
    r: str
    python: str | None  # None if no public function has these bits


def _of_each_abundance(function: Callable[[Floats], Floats], x: Any) -> Any:
    table = as_table(x)
    if cell := table.first_cell(table.values < 0):
        raise InputError(f"{named('transform')} needs abundances, but {cell} is negative.")
    return table.like_input(function(table.values))


def _log_of_one_more(of_base: int, x: Any) -> Any:
    return _of_each_abundance(lambda values: base.log(values + 1, of_base), x)


@np.errstate(all="ignore")
def _z_scores(x: Any) -> Any:
    """With R's `mean` and `sd`, whose last bits are not those of R's `scale`."""
    values = (table := as_table(x)).values
    return table.like_input((values - refined_means(values)) / standard_deviations(values))


# NumPy's log1p and ** differ from R's at times.
_OF_EACH_VALUE: dict[str, tuple[Callable[[Floats], Floats], str, str]] = {
    "square-root": (np.sqrt, "sqrt({0})", "np.sqrt({0})"),
    "fourth-root": (lambda x: np.float_power(x, 0.25), "{0}^0.25", "np.float_power({0}, 0.25)"),
    "log": (base.log1p, "log1p({0})", "ph.base.log1p({0})"),
    "presence": (np.sign, "sign({0})", "np.sign({0})"),
}
OF_VEGAN = {
    "vegan-log" if name == "log" else name: Transform(
        partial(decostand, method=name),
        f'vegan::decostand({{0}}, "{name}")',
        f'ph.decostand({{0}}, "{name}")',
    )
    for name in METHODS
}
OF_ABUNDANCES = {
    **{
        name: Transform(partial(_of_each_abundance, function), r, python)
        for name, (function, r, python) in _OF_EACH_VALUE.items()
    },
    **OF_VEGAN,
    "wisconsin": Transform(wisconsin, "vegan::wisconsin({0})", "ph.wisconsin({0})"),
}
TRANSFORMS = OF_ABUNDANCES | {
    "scale": Transform(scale, "scale({0})", "ph.scale({0})"),
    "scale-rows": Transform(
        lambda x: np.transpose(scale(np.transpose(x))),
        "t(scale(t({0})))",
        "np.transpose(ph.scale(np.transpose({0})))",
    ),
    **{
        f"log{each}": Transform(
            partial(_log_of_one_more, each),
            f"log{each}({{0}} + 1)",
            f"ph.base.log(np.add({{0}}, 1), {each})",
        )
        for each in (2, 10)
    },
    "log2-scale": Transform(
        lambda x: scale(_log_of_one_more(2, x)),
        "scale(log2({0} + 1))",
        "ph.scale(ph.base.log(np.add({0}, 1), 2))",
    ),
    "log2-scale-rows": Transform(
        lambda x: np.transpose(scale(np.transpose(_log_of_one_more(2, x)))),
        "t(scale(t(log2({0} + 1))))",
        "np.transpose(ph.scale(np.transpose(ph.base.log(np.add({0}, 1), 2))))",
    ),
    "population": Transform(
        lambda x: scale(x) * np.sqrt(len(x) / (len(x) - 1)),
        "(scale({0}) * sqrt(nrow({0}) / (nrow({0}) - 1)))",
        "(ph.scale({0}) * np.sqrt(len({0}) / (len({0}) - 1)))",
    ),
    "z-scores": Transform(_z_scores, "apply({0}, 2, function(v) (v - mean(v)) / sd(v))", None),
}
