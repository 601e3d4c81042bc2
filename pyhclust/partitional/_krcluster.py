"""Pickles from release 0.1.0 look for `KRCluster` here."""

from pyhclust.primer._krcluster import KRCluster

__all__ = ["KRCluster"]
