"""The branches of a dendrogram, in any orientation."""

from typing import Any

import numpy as np

from pyhclust.plotting._canvas import FAINT, Axes, add_lines, colour_of, keep_spine
from pyhclust.runtime._arrays import Bools, Floats, Ints
from pyhclust.runtime._extras import import_extra
from pyhclust.trees._clusters import least_below
from pyhclust.trees._coordinates import coordinates_of, tips_of
from pyhclust.trees._hierarchy import Hierarchy, leaf_level

ORIENTATIONS = ("top", "bottom", "left", "right")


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
        self.heights[self.tips] = base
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

    def draw(self, ax: Axes, node_groups: Ints, is_supported: Bools) -> None:
        hierarchy, n = self.hierarchy, self.hierarchy.n
        children = hierarchy.children[hierarchy.offsets[self.first_merge] :]
        merges = np.arange(self.first_merge, len(hierarchy.heights))
        parents, coordinates = hierarchy.parents[children], self.coordinates[children]
        stems = self._segments(
            coordinates, self.heights[children], coordinates, hierarchy.heights[parents]
        )
        bars = self._segments(*self._corners(merges, hierarchy.heights))
        colours = np.array(
            [colour_of(group) for group in node_groups[np.append(children, n + merges)]]
        )
        segments, is_solid = np.concatenate([stems, bars]), is_supported[np.append(parents, merges)]
        add_lines(ax, segments[is_solid], colors=colours[is_solid], capstyle="projecting")
        if not is_solid.all():
            add_lines(ax, segments[~is_solid], colors=colours[~is_solid], linestyles=(0, (3, 2)))

    def draw_bands(self, ax: Axes) -> None:
        hierarchy = self.hierarchy
        merges = np.flatnonzero(hierarchy.tops != hierarchy.heights)
        merges = merges[merges >= self.first_merge]
        if len(merges):
            left, low, right, high = self._corners(merges, hierarchy.tops)
            corners = [(left, low), (right, low), (right, high), (left, high)]
            shapes = np.stack([self.points(*corner) for corner in corners], axis=1)
            polygons = import_extra("matplotlib.collections", "plot").PolyCollection
            ax.add_collection(polygons(shapes, facecolors=FAINT, alpha=0.35, linewidths=0))

    def frame(self, ax: Axes, limits: Any, height_kind: str) -> None:
        """Set the axes. `limits` runs from the leaves to the root."""
        levels = self.sign * np.append(
            self.heights[self.tips], self.hierarchy.tops[self.first_merge :]
        )
        low, high = min(levels.min(), self.hierarchy.levels[self.first_merge :].min()), levels.max()
        margin = 0.03 * ((high - low) or abs(high) or 1)
        ends = (
            (self.sign * (low - margin / 6), self.sign * (high + margin))
            if limits is None
            else limits
        )
        ends = ends if self.root_at in ("top", "right") else ends[::-1]
        rows = (-0.6, len(self.tips) - 0.4)
        ax.set(
            **{
                f"{self.height_axis}lim": ends,
                f"{self.height_axis}label": f"Height ({height_kind})",
            }
        )
        ax.set(**{f"{self.leaf_axis}lim": rows if self.leaf_axis == "x" else rows[::-1]})
        leaf_side = {"top": "bottom", "bottom": "top", "left": "right", "right": "left"}[
            self.root_at
        ]
        getattr(ax, f"{self.leaf_axis}axis").set_ticks_position(leaf_side)
        keep_spine(ax, "left" if self.leaf_axis == "x" else "bottom")

    def _corners(self, merges: Ints, tops: Floats) -> tuple[Floats, Floats, Floats, Floats]:
        children, offsets = self.hierarchy.children, self.hierarchy.offsets
        left, right = (
            self.coordinates[children[offsets[merges]]],
            self.coordinates[children[offsets[merges + 1] - 1]],
        )
        return left, self.hierarchy.heights[merges], right, tops[merges]

    def _segments(self, *ends: Floats) -> Floats:
        return np.stack([self.points(*ends[:2]), self.points(*ends[2:])], axis=1)
