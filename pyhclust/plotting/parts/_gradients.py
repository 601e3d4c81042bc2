"""Colours that are blended into a gradient."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.messages._wording import shown
from pyhclust.plotting.parts._canvas import mpl
from pyhclust.plotting.parts._shades import as_colour, linear_light
from pyhclust.runtime._arrays import Floats

# One more than a number with many factors, so that halves and thirds have steps of their own.
_STEPS = 1201
# From linear sRGB to CIE XYZ, as shares of the white of daylight.
_TO_XYZ = np.array(
    [[0.412453, 0.357580, 0.180423], [0.212671, 0.715160, 0.072169], [0.019334, 0.119193, 0.950227]]
) / [[0.95047], [1], [1.08883]]
_KNEE = 6 / 29  # below its cube, CIE Lab is linear in the light


def as_colormap(given: Any, in_lab: bool = False) -> Any:
    """From a colormap, its name, or the colours to blend."""
    colours, known = mpl("colors"), mpl("pyplot").colormaps
    if isinstance(given, colours.Colormap):
        return given
    if isinstance(given, str):
        if given not in known:
            raise InputError(
                f"{shown(given)} is not one of matplotlib's colormaps, such as 'viridis', 'RdBu_r' "
                "or 'Set2'."
            )
        return known[given]
    if isinstance(given, Mapping) or not np.iterable(given) or len(given := list(given)) < 2:
        raise InputError(
            f"Numbers need a colormap's name or two or more colours, not {shown(given)}."
        )
    rgba = colours.to_rgba_array(list(map(as_colour, given)))
    if in_lab:
        return colours.LinearSegmentedColormap.from_list("blend", _blended_in_lab(rgba), _STEPS)
    return colours.LinearSegmentedColormap.from_list("blend", rgba)


def _blended_in_lab(rgba: Floats) -> Floats:
    """L, a and b are linear in the cube roots of X, Y and Z, so it is enough to blend those."""
    xyz = linear_light(rgba[:, :3]) @ _TO_XYZ.T
    roots = np.where(xyz > _KNEE**3, np.cbrt(xyz), xyz / (3 * _KNEE**2) + 4 / 29)
    steps, stops = np.linspace(0, 1, _STEPS), np.linspace(0, 1, len(rgba))
    *channels, alpha = (np.interp(steps, stops, each) for each in [*roots.T, rgba[:, 3]])
    roots = np.array(channels)
    xyz = np.where(roots > _KNEE, roots**3, 3 * _KNEE**2 * (roots - 4 / 29))
    light = np.linalg.solve(_TO_XYZ, xyz).clip(0, 1)
    rgb = np.where(light > 0.0031308, 1.055 * light ** (1 / 2.4) - 0.055, 12.92 * light)
    return np.column_stack([*rgb.clip(0, 1), alpha])
