"""Importing what only an extra installs."""

import importlib
from typing import Any


def import_extra(module: str, extra: str) -> Any:
    try:
        return importlib.import_module(module)
    except ModuleNotFoundError as error:
        raise ImportError(
            f"This needs {error.name}, which comes with the extra '{extra}'. In a clone of "
            f'pyhclust, run: pip install ".[{extra}]"'  # Windows's shell has no single quotes
        ) from error
