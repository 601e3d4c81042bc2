"""The two dimensions in which a table or a `Dist` is drawn."""

from typing import Any, NamedTuple

import numpy as np

from pyhclust.distances._checks import check_summable
from pyhclust.distances._condensed import square_of
from pyhclust.distances._dist import Dist
from pyhclust.distances.metrics._table_or_dist import given_dist
from pyhclust.errors import InputError
from pyhclust.inputs._labels import Labels
from pyhclust.inputs._table import as_table
from pyhclust.inputs._value_checks import check_observations, complete_values
from pyhclust.plotting.parts._labels import shortened
from pyhclust.runtime._arrays import Floats
from pyhclust.transforms._scale import scale

# Beyond this size, finding only the two leading axes is faster than finding all.
_LARGEST_DECOMPOSED = 500


class Plane(NamedTuple):
    points: Floats
    labels: Labels
    titles: list[str]


def plane_of(x: Any, stand: bool) -> Plane:
    if (d := given_dist(x)) is not None:
        if stand:
            raise InputError("stand standardises the columns of a table, and distances have none.")
        return _principal_coordinates(d)
    table = as_table(x)
    check_observations(table)
    values = complete_values(table, "a plot of principal components")
    if stand:  # a constant column has nothing to show, and cannot be scaled
        is_varied = np.ptp(values, axis=0) > 0
        values[:, is_varied] = scale(values[:, is_varied])
    if values.shape[1] == 2:
        names = ["Column 1", "Column 2"] if table.columns is None else shortened(table.columns)
        return Plane(values, table.labels, names)
    return _principal_components(values - values.mean(axis=0), table.labels)


def _principal_components(centred: Floats, labels: Labels) -> Plane:
    if min(centred.shape) <= _LARGEST_DECOMPOSED or not centred.any():
        vectors, lengths, _ = np.linalg.svd(centred, full_matrices=False)
    else:
        from scipy.sparse.linalg import svds

        vectors, lengths, _ = svds(centred, 2, v0=_start(min(centred.shape)))
    return _leading(vectors, lengths**2, float(np.vdot(centred, centred)), labels, "PC")


def _principal_coordinates(d: Dist) -> Plane:
    """Gower's centring turns squared distances into the products of the points' coordinates."""
    check_summable(d, power=2)
    products = square_of(d.values)
    if not d.squared:
        products *= products
    products -= products.mean(axis=0)
    products -= products.mean(axis=1, keepdims=True)
    products /= -2
    if d.size <= _LARGEST_DECOMPOSED or not products.any():
        variances, vectors = np.linalg.eigh(products)
        total = np.abs(variances).sum()
    else:
        from scipy.sparse.linalg import eigsh

        variances, vectors = eigsh(products, 2, which="LA", v0=_start(d.size))
        # Euclidean distances give no negative eigenvalue, and then the trace is their sum.
        total = (
            products.trace()
            if d._squaring.euclidean
            else np.abs(np.linalg.eigvalsh(products)).sum()
        )
    return _leading(vectors, np.maximum(variances, 0), float(total), d.labels, "PCo")


def _leading(vectors: Floats, variances: Floats, total: float, labels: Labels, name: str) -> Plane:
    points, shares = np.zeros((len(vectors), 2)), np.zeros(2)
    for axis, at in enumerate(np.argsort(-variances, kind="stable")[:2]):
        points[:, axis] = vectors[:, at] * np.sqrt(variances[at])
        shares[axis] = variances[at] / (total or 1)
    return Plane(
        points, labels, [f"{name}{axis} ({share:.1%})" for axis, share in enumerate(shares, 1)]
    )


def _start(size: int) -> Floats:
    """A fixed start, so that a plot is not mirrored from one run to the next."""
    return np.random.default_rng(0).standard_normal(size)
