"""Known variables along one side of an Axes: as bars of colour, or as small charts."""

from collections.abc import Sequence

import numpy as np

from pyhclust.plotting.parts import _canvas as canvas
from pyhclust.plotting.parts._branches import OPPOSITE
from pyhclust.plotting.parts._canvas import Axes, em, mpl, usual_font
from pyhclust.plotting.parts._cells import draw_cells
from pyhclust.plotting.parts._labels import PLAIN_TEXT
from pyhclust.plotting.parts._variables import Variable
from pyhclust.runtime._arrays import Floats

# In units of the thickness of a bar of colour, which is so many times the font's size.
BETWEEN_BARS, _CHART, _AROUND_A_CHART = 0.15, 3.2, 0.3
_BAR_EMS, _MARGIN_EMS = 1.35, 0.4
_CHART_COLOUR = "#707070"


def inches_for_bars(variables: Sequence[Variable]) -> float:
    """The thickness of all the bars, with their distance from the Axes."""
    return (sum(_thicknesses(variables)) * _BAR_EMS + _MARGIN_EMS * bool(variables)) * em()


def draw_bars(
    ax: Axes,
    side: str,
    variables: Sequence[Variable],
    positions: Floats,
    inches: float,
    names_at: str,
) -> Axes:
    """From the top or from the left. The limits of the Axes must be set already.

    Returns their panel, or None if there are no variables.
    """
    if not variables:
        return None
    margin, thicknesses = _MARGIN_EMS * em(), np.array(_thicknesses(variables))
    panel = canvas.beside(ax, side, margin, inches_for_bars(variables) - margin)
    ends = np.cumsum(thicknesses + BETWEEN_BARS) - BETWEEN_BARS - 0.5
    middles, cell = ends - thicknesses / 2, (inches / len(positions), em())
    is_level, across = side in ("top", "bottom"), (-0.5, ends[-1])
    for variable, at in zip(variables, middles[:, np.newaxis], strict=True):
        if variable.chart:
            _draw_chart(ax, panel, variable, positions, float(at[0]), OPPOSITE[names_at])
        elif is_level:
            draw_cells(panel, variable.taking(np.newaxis), at, positions, cell)
        else:
            draw_cells(panel, variable.taking((..., np.newaxis)), positions, at, cell)
    panel.set(
        xlim=ax.get_xlim() if is_level else across, ylim=across[::-1] if is_level else ax.get_ylim()
    )
    names = panel.yaxis if is_level else panel.xaxis
    names.set_ticks_position(names_at)
    looks = {"fontsize": 0.9 * usual_font(), "rotation": 0 if is_level else 90}
    names.set_ticks(middles, [variable.name for variable in variables], **looks, **PLAIN_TEXT)
    names.set_tick_params(length=0)
    return panel


def _thicknesses(variables: Sequence[Variable]) -> list[float]:
    return [_CHART if each.chart else 1.0 for each in variables]


def _draw_chart(
    ax: Axes, panel: Axes, variable: Variable, positions: Floats, middle: float, scale_at: str
) -> None:
    """Bars start at 0. A missing value is a cross, so that it cannot pass for 0."""
    is_level, thickness = scale_at in ("left", "right"), _CHART - 2 * _AROUND_A_CHART
    along, across = "xy" if is_level else "yx"
    turned = slice(None, None, 1 if is_level else -1)
    corner, size = [0, middle - thickness / 2][turned], [1, thickness][turned]
    transform = getattr(panel, f"get_{across}axis_transform")()
    chart = panel.inset_axes((*corner, *size), transform=transform)
    is_known = np.isfinite(variable.values)
    places, values = positions[is_known], variable.values[is_known]
    dot = float(np.clip(200 / len(positions), 1, 3))
    if variable.chart == "bar":
        outlines = [np.add.outer(places, [-0.4, -0.4, 0.4, 0.4]), np.outer(values, [0, 1, 1, 0])]
        looks = {"facecolors": _CHART_COLOUR, "linewidths": 0, "rasterized": len(values) > 5000}
        bars = mpl("collections").PolyCollection(np.stack(outlines[turned], axis=-1), **looks)
        getattr(bars.sticky_edges, across).append(0)
        chart.add_collection(bars)
    else:
        chart.plot(*(places, values)[turned], "o", color=_CHART_COLOUR, markersize=dot)
    chart.margins(0.1)
    chart.autoscale_view()
    missing = positions[~is_known], np.full(len(positions) - len(places), 0.12)
    on_the_floor = getattr(chart, f"get_{along}axis_transform")()
    chart.plot(*missing[turned], "x", color=canvas.ink(), markersize=dot, transform=on_the_floor)
    chart.set(**{f"{along}lim": getattr(ax, f"get_{along}lim")(), f"{along}ticks": []})
    scale = getattr(canvas.bare(chart, scale_at), f"{across}axis")
    scale.set_ticks_position(scale_at)
    scale.set_major_locator(mpl("ticker").MaxNLocator(2, min_n_ticks=2))
    scale.set_major_formatter("{x:g}")
    looks = {"labelsize": 0.75 * usual_font(), "length": 2, "pad": 1, "width": 0.5}
    scale.set_tick_params(labelrotation=0 if is_level else 90, **looks)
    chart.spines[scale_at].set_linewidth(0.5)
    chart.set_facecolor("none")
