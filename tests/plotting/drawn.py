"""Reading back what a figure shows."""

from itertools import pairwise

import numpy as np
import pandas as pd
from matplotlib.colors import to_hex
from matplotlib.legend import Legend
from matplotlib.lines import Line2D
from matplotlib.text import Text


def texts_of(ax):
    return [text.get_text() for text in ax.texts]


def ticks_of(ax, axis):
    return [text.get_text() for text in getattr(ax, f"get_{axis}ticklabels")()]


def tick_colours(ax, axis):
    return [to_hex(text.get_color()) for text in getattr(ax, f"get_{axis}ticklabels")()]


def legends_of(ax):
    """By title, the colour of each entry."""
    return {
        legend.get_title().get_text(): {
            text.get_text(): to_hex(
                handle.get_color() if isinstance(handle, Line2D) else handle.get_facecolor()
            )
            for text, handle in zip(legend.get_texts(), legend.legend_handles, strict=True)
        }
        for legend in ax.get_children()
        if isinstance(legend, Legend)
    }


def pixels_at(ax, points):
    """The colours that the rendered figure has at these data coordinates."""
    ax.figure.canvas.draw()
    picture = np.asarray(ax.figure.canvas.buffer_rgba())
    x, y = ax.transData.transform(points).astype(int).T
    return [to_hex(colour / 255) for colour in picture[len(picture) - 1 - y, x]]


def bars_of(ax, name):
    """The panel that holds this annotation."""
    return next(each for each in ax.child_axes if name in ticks_of(each, "x") + ticks_of(each, "y"))


def assert_fit(figure, labels, axis):
    """No label is clipped, and none overlaps its neighbour."""
    figure.canvas.draw()
    boxes = [label.get_window_extent() for label in labels]
    assert all(figure.bbox.padded(1).contains(*corner) for box in boxes for corner in box.corners())
    spans = sorted(getattr(box, f"interval{axis}").tolist() for box in boxes)
    assert all(first[1] <= second[0] + 0.5 for first, second in pairwise(spans))


def assert_fits_a_page(figure):
    figure.canvas.draw()
    assert max(figure.get_size_inches()) <= 12
    whole = figure.get_tightbbox()
    assert all(figure.bbox_inches.padded(0.02).contains(*corner) for corner in whole.corners())


def assert_stays_text(figure, wanted):
    figure.canvas.draw()
    found = [text for text in figure.findobj(Text) if wanted in text.get_text()]
    assert found
    assert not any(text.get_parse_math() for text in found)


def expression(n, p=6):
    """A table with three kinds of genes, and what is known about its rows and its columns."""
    random = np.random.default_rng(n)
    kinds, treated = np.arange(n) % 3, np.arange(p) % 2
    values = np.array([[0, 6], [6, 0], [9, 9]])[kinds][:, treated] + random.normal(size=(n, p))
    x = pd.DataFrame(values, [f"gene{i}" for i in range(n)], [f"sample{j}" for j in range(p)])
    genes = pd.DataFrame(
        {"kind": np.array(list("abc"))[kinds], "length": random.random(n)}, x.index
    )
    return x, genes, pd.DataFrame({"treated": np.where(treated, "yes", "no")}, x.columns)
