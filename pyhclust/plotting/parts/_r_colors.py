"""R's names of colours."""

import re
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import resources
from typing import Any

from pyhclust.errors import InputError
from pyhclust.messages._wording import shown

CODE = re.compile(r"#[0-9a-fA-F]{6}([0-9a-fA-F]{2})?")


def r_colors(names: str | int | Iterable[Any] | Mapping[Any, Any]) -> Any:
    """The hexadecimal codes of R's colours, as R's ``col2rgb`` finds them.

    A name that only R knows, such as "firebrick3" or "grey90", works as it is in every plot. This
    function is for matplotlib's own calls, and for the five names that have other shades in
    matplotlib: green, grey, gray, purple and maroon.

    Parameters
    ----------
    names : str or int, or a list or a dict of them
        Names from R's ``colors()``, in any case, or numbers from 1 to 8 of R's ``palette()``. A
        hexadecimal code is left as it is.

    Returns
    -------
    str, list or dict
        One code for one name, a list for several, and a dict with the same keys for a dict.

    See Also
    --------
    heatmap, plot : They take these colours.

    Examples
    --------
    >>> ph.r_colors(["green", "firebrick3", 2])
    ['#00ff00', '#cd2626', '#df536b']
    """
    if isinstance(names, Mapping):
        return {key: r_colors(each) for key, each in names.items()}
    if isinstance(names, Iterable) and not isinstance(names, str | bytes):
        return list(map(r_colors, names))
    if CODE.fullmatch(str(names)):
        return names
    if code := r_code_of(str(names)):
        return code
    raise InputError(f"{shown(names)} is not one of R's colours. In R, colors() lists their names.")


def r_code_of(name: str) -> str | None:
    """As in R, case and spaces do not count."""
    return "#ffffff00" if name == "transparent" else r_codes().get(name.lower().replace(" ", ""))


@cache
def r_codes() -> dict[str, str]:
    lines = (resources.files(__package__) / "r_colors.csv").read_text("utf-8").splitlines()
    return dict(line.split(",") for line in lines if not line.startswith("#"))
