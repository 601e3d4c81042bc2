"""Wherever groups are wanted, the result of `kmeans` or `pam` can stand for them."""

from typing import Any, TypeAlias

from pyhclust.inputs._kinds import GroupsLike
from pyhclust.partitional._kmeans import KMeans
from pyhclust.partitional._pam import Pam

Partition: TypeAlias = GroupsLike | KMeans | Pam


def partition_in(given: Any) -> Any:
    """The groups of `kmeans` or `pam`, or else what was given."""
    if isinstance(given, KMeans):
        return given.cluster
    return given.clustering if isinstance(given, Pam) else given
