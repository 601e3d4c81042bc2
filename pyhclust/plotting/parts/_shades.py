"""Single colours: reading one, telling two apart, and keeping text readable."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from pyhclust.errors import InputError
from pyhclust.messages._wording import shown
from pyhclust.plotting.parts._canvas import ink, mpl, paper
from pyhclust.plotting.parts._r_colors import r_code_of

# As the Web Content Accessibility Guidelines measure it: 1 is none, and 21 is black on white.
_PALE_CONTRAST, _READABLE_CONTRAST = 2, 3


def as_colour(given: Any) -> str:
    """By matplotlib's meaning of a name, or else by R's."""
    colours = mpl("colors")
    if colours.is_color_like(given):
        return str(colours.to_hex(given, keep_alpha=colours.to_rgba(given)[3] < 1))
    if code := r_code_of(str(given)):
        return code
    raise InputError(
        f"{shown(given)} is not a colour that matplotlib or R knows. Use a name such as 'navy' or "
        "'firebrick3', or a code such as '#1b9e77'."
    )


def distance_to(colour: str, others: Sequence[Any]) -> float:
    """From the nearest of them, where red, green and blue each run from 0 to 1."""
    rgb = mpl("colors").to_rgba_array([colour, *others])[:, :3]
    return float(np.linalg.norm(rgb[1:] - rgb[0], axis=1).min(initial=np.inf))


def is_pale(colours: Any) -> Any:
    """Whether a colour, or each row of RGBA, hardly shows on the background."""
    return _contrast(colours, paper()) < _PALE_CONTRAST


def readable(colour: Any) -> str:
    """For text. A pale colour is mixed with the ink until it can be read."""
    colours = mpl("colors")
    if is_pale(colour):
        mixes = np.linspace(colours.to_rgb(colour), colours.to_rgb(ink()), 11)
        colour = next((e for e in mixes if _contrast(e, paper()) >= _READABLE_CONTRAST), ink())
    return str(colours.to_hex(colour))


def readable_on(colour: Any, enough: float = 4.6) -> str:
    """White if it has this much contrast. By default, that is whenever it has more than black."""
    return "white" if _contrast("white", colour) >= enough else "black"


def linear_light(rgb: Any) -> Any:
    return np.where(rgb <= 0.04045, rgb / 12.92, ((rgb + 0.055) / 1.055) ** 2.4)


def _contrast(first: Any, second: Any) -> Any:
    ratio = _luminance(first) / _luminance(second)
    return np.maximum(ratio, 1 / ratio)


def _luminance(colours: Any) -> Any:
    rgb = mpl("colors").to_rgba_array(colours)[:, :3]
    return np.squeeze(linear_light(rgb) @ (0.2126, 0.7152, 0.0722)) + 0.05
