"""A few small classic tables, with the same values as R's copies. `load` gives their sources."""

from importlib import resources

import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files._numbers import EXACT_FLOATS
from pyhclust.messages._wording import shown

__all__ = ["load", "names"]

_CREDITS = {
    "USArrests": (
        "Arrests per 100,000 residents in the 50 US states in 1973, and the percentage of urban "
        "population. World Almanac and Book of Facts 1975; Statistical Abstracts of the United "
        "States 1975; by way of D. R. McNeil (1977), Interactive Data Analysis."
    ),
    "iris": (
        "Flower measurements of 150 irises, in centimetres. Collected by E. Anderson (1935); "
        "published by R. A. Fisher (1936), Annals of Eugenics 7, 179-188."
    ),
    "mtcars": (
        "Road tests of 32 cars in Motor Trend, 1974. H. V. Henderson and P. F. Velleman (1981), "
        "Biometrics 37, 391-411."
    ),
    "UScitiesD": (
        "Straight-line distances in miles between 10 US cities, as a square matrix. Provided to R "
        "by Pierre Legendre."
    ),
    "murtagh_legendre": (
        "The 20 random points of F. Murtagh and P. Legendre (2014), Journal of Classification 31: "
        "in R, set.seed(19037561); matrix(runif(80), 20, 4)."
    ),
}


def names() -> list[str]:
    """List the example tables.

    Returns
    -------
    list of str
        The names that ``load`` knows.
    """
    return list(_CREDITS)


def load(name: str) -> pd.DataFrame:
    """Load one of the example tables, with the same values as R's copy.

    Parameters
    ----------
    name : str
        "USArrests", "iris", "mtcars", "UScitiesD" or "murtagh_legendre".

    Returns
    -------
    DataFrame
        The table. Its source is in ``attrs["credit"]``.

    Examples
    --------
    >>> ph.datasets.load("USArrests").head(2)
             Murder  Assault  UrbanPop  Rape
    Alabama    13.2      236        58  21.2
    Alaska     10.0      263        48  44.5
    """
    if name not in names():
        raise InputError(f"There is no data set {shown(name)}. Use one of {', '.join(names())}.")
    with resources.files(__name__).joinpath(f"{name}.csv").open("rb") as file:
        table: pd.DataFrame = pd.read_csv(file, index_col=0, **EXACT_FLOATS)
    for column in table.select_dtypes(exclude="number"):
        table[column] = table[column].astype("category")  # R has them as factors
    table.attrs["credit"] = _CREDITS[name]
    return table
