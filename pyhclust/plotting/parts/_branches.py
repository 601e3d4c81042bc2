"""The branches of a dendrogram, in any orientation."""

from itertools import compress
from typing import Any

import numpy as np

from pyhclust.plotting.parts._canvas import DASHES, Axes, add_lines, bare, line_width, mpl
from pyhclust.plotting.parts._colours import FAINT
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.trees._clusters import least_below
from pyhclust.trees._coordinates import coordinates_of, tips_of
from pyhclust.trees._hierarchy import Hierarchy, leaf_level

ORIENTATIONS = ("top", "bottom", "left", "right")
OPPOSITE = {"top": "bottom", "bottom": "top", "left": "right", "right": "left"}


class Branches:
    """A dendrogram with its root at one side. Merges before `first_merge` are left out."""

    def __init__(
        self, hierarchy: Hierarchy, root_at: str, hang: float | None = None, first_merge: int = 0
    ) -> None:
        self.hierarchy, self.root_at, self.first_merge = hierarchy, root_at, first_merge
        self.leaf_axis, self.height_axis = (
            ("x", "y") if root_at in ("top", "bottom") else ("y", "x")
        )
        self.tips, self.coordinates = (
            tips_of(hierarchy, first_merge),
            coordinates_of(hierarchy, first_merge),
        )
        self.sign, heights = -1 if hierarchy.downward else 1, hierarchy.heights
        base = leaf_level(hierarchy.downward, heights.max())
        base = self.sign * min(self.sign * base, hierarchy.levels.min())
        self.heights = np.concatenate([np.zeros(hierarchy.n), heights])
        self.heights[self.tips] = self.base = base
        self.is_hanging = hang is not None
        if hang is not None:
            drop = self.sign * hang * (np.ptp(heights[first_merge:]) or abs(heights[-1] - base))
            self.heights[self.tips] = heights[hierarchy.parents[self.tips]] - drop

    def points(self, coordinates: Any, heights: Any) -> Floats:
        pair = (coordinates, heights) if self.leaf_axis == "x" else (heights, coordinates)
        return np.stack(np.broadcast_arrays(*pair), axis=-1)

    def node_groups(self, groups: Ints) -> Ints:
        """The group of every node, or 0 where it holds several."""
        least, greatest = least_below(self.hierarchy, groups), -least_below(self.hierarchy, -groups)
        return np.where(least == greatest, least, 0)

    def group_tops(self, node_groups: Ints) -> Ints:
        """The largest drawn nodes that hold one group each, from left to right."""
        above = np.append(node_groups[self.hierarchy.n + self.hierarchy.parents], 0)
        tops = np.flatnonzero((node_groups > 0) & (above == 0) & ~np.isnan(self.coordinates))
        return tops[np.argsort(self.coordinates[tops])]

    def move_tips_to(self, positions: Floats) -> None:
        self.coordinates = np.interp(self.coordinates, np.arange(len(positions)), positions)

    def draw(
        self,
        ax: Axes,
        colours: Any,
        is_supported: Bools | None = None,
        finest: int = 1,
        crowding: float = 1,
    ) -> None:
        """With a colour for every node. A cluster of up to `finest` objects is only a stem.

        The lines are as thin as if there were `crowding` times as many tips.
        """
        hierarchy, n = self.hierarchy, self.hierarchy.n
        is_drawn = hierarchy.layout.sizes[n:] > finest
        is_drawn[: self.first_merge] = False
        merges = np.flatnonzero(is_drawn)
        children = hierarchy.children[is_drawn[hierarchy.parents[hierarchy.children]]]
        parents, coordinates = hierarchy.parents[children], self.coordinates[children]
        sizes = hierarchy.layout.sizes[children]
        ends = np.where((sizes > 1) & (sizes <= finest), self.base, self.heights[children])
        stems = self.lines(coordinates, ends, coordinates, hierarchy.heights[parents])
        bars = self.lines(*self._corners(merges, hierarchy.heights))
        colours = colours[np.append(children, n + merges)]
        segments = [*stems, *bars]
        is_solid = (is_drawn if is_supported is None else is_supported)[np.append(parents, merges)]
        widths = line_width(
            crowding * len(self.tips) / np.append(sizes, hierarchy.layout.sizes[n + merges])
        )
        _add_segments(ax, segments, colours, widths, is_solid)

    def draw_edges(self, ax: Axes, colours: Any, is_solid: Bools) -> None:
        """As dendextend does: each node's style runs up its stem, and on to its parent's."""
        hierarchy, nodes = self.hierarchy, np.arange(len(self.hierarchy.parents))
        parents, places = hierarchy.n + hierarchy.parents, self.coordinates[nodes]
        stems = self.lines(places, self.heights[nodes], places, self.heights[parents])
        bars = self.lines(
            places, self.heights[parents], self.coordinates[parents], self.heights[parents]
        )
        owners = np.append(nodes, parents)
        widths = line_width(len(self.tips) / hierarchy.layout.sizes[owners])
        _add_segments(ax, [*stems, *bars], colours[owners], widths, np.tile(is_solid[nodes], 2))

    def draw_bands(self, ax: Axes) -> None:
        hierarchy = self.hierarchy
        merges = np.flatnonzero(hierarchy.tops != hierarchy.heights)
        merges = merges[merges >= self.first_merge]
        if len(merges):
            shapes = list(map(self.outline, *self._corners(merges, hierarchy.tops)))
            polygons = mpl("collections").PolyCollection
            ax.add_collection(polygons(shapes, facecolors=FAINT, alpha=0.35, linewidths=0))

    def limits(self, cut: float | None = None) -> tuple[float, float]:
        """Heights just beyond the leaves, and just beyond the root or the cut."""
        drawn = [each[self.first_merge :] for each in (self.hierarchy.heights, self.hierarchy.tops)]
        cuts = [cut] if cut is not None and np.isfinite(cut) else []
        levels = self.sign * np.concatenate([self.heights[self.tips], *drawn, cuts])
        low, high = levels.min(), levels.max()
        margin = 0.03 * ((high - low) or abs(high) or 1)
        return self.sign * (low - margin / 6), self.sign * (high + margin)

    def frame(self, ax: Axes, title: str, limits: Any = None, cut: float | None = None) -> None:
        """Set the axes. `limits` runs from the leaves to the root."""
        ends = limits or self.limits(cut)
        beside = max(0.6, 0.006 * len(self.tips))  # so that no branch hides under the axis
        rows = (-beside, len(self.tips) - 1 + beside)
        ax.set(
            **{
                f"{self.height_axis}lim": ends if self.root_at in ("top", "right") else ends[::-1],
                f"{self.height_axis}label": title,
                f"{self.leaf_axis}lim": rows if self.leaf_axis == "x" else rows[::-1],
            }
        )
        leaves = getattr(ax, f"{self.leaf_axis}axis")
        leaves.set_ticks_position(OPPOSITE[self.root_at])
        leaves.set_label_position(OPPOSITE[self.root_at])
        leaves.set_ticks([])
        bare(ax, "left" if self.leaf_axis == "x" else "bottom")

    def _corners(self, merges: Ints, tops: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        children, offsets = self.hierarchy.children, self.hierarchy.offsets
        left, right = (
            self.coordinates[children[offsets[merges]]],
            self.coordinates[children[offsets[merges + 1] - 1]],
        )
        return left, self.hierarchy.heights[merges], right, tops[merges]

    def lines(self, *ends: Any) -> Any:
        """From coordinates and heights to other coordinates and heights."""
        return np.stack([self.points(*ends[:2]), self.points(*ends[2:])], axis=1)

    def outline(self, left: float, low: float, right: float, high: float) -> Floats:
        sides = self.lines(*np.transpose([(left, low, right, low), (right, high, left, high)]))
        return np.concatenate(sides)

    def box(self, left: float, low: float, right: float, high: float, **looks: Any) -> Any:
        near, far = self.points([left, right], [low, high])
        return mpl("patches").Rectangle(near, *(far - near), **looks)


def _add_segments(ax: Axes, segments: Any, colours: Any, widths: Floats, is_solid: Bools) -> None:
    looks: dict[str, Any]
    for chosen, looks in (
        (is_solid, {"capstyle": "projecting"}),
        (~is_solid, {"linestyles": DASHES}),
    ):
        if chosen.any():
            looks |= {"colors": colours[chosen], "linewidths": widths[chosen]}
            add_lines(ax, list(compress(segments, chosen)), **looks)
