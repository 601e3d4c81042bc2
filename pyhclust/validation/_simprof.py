"""Pickles from release 0.1.0 look for `Simprof` here."""

from pyhclust.primer._simprof import Simprof

__all__ = ["Simprof"]
