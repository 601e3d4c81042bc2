"""Importing what only an extra installs."""

import importlib
from typing import Any

_PACKAGES = {
    "files": ("openpyxl", "pyarrow", "rdata"),
    "plot": ("matplotlib",),
    "r": ("rpy2",),
    "sklearn": ("scikit-learn",),
}


def import_extra(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        spaced, listed = (mark.join(_PACKAGES[extra]) for mark in " ,")
        raise ImportError(
            f"This needs {error.name}, which comes with the extra '{extra}'. To add it, run: pip "
            f"install {spaced}. If you installed pyhclust with pipx, run: pipx inject pyhclust "
            f"{spaced}. If you did with uv tool install, run that again with --with {listed}."
        ) from error
