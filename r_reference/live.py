"""Evaluating R expressions through rpy2, with conversions that keep every bit."""

import atexit
import os
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from unittest import mock

import numpy as np
import pandas as pd


class RError(Exception):
    """R refused."""


class MissingPackageError(Exception):
    """The code needs an R package that is not installed, which the message names."""


@cache
def session():
    """rpy2's `robjects` with the helpers loaded, or None where there is no working R."""
    # rpy2 changes the library path, after which a child Python may load the wrong libpython.
    try:
        with mock.patch.dict(os.environ):
            from rpy2 import robjects

            r_settings = {key: value for key, value in os.environ.items() if key.startswith("R_")}
        os.environ.update(r_settings)
    except Exception:  # without R, importing rpy2 fails in many ways
        return None
    robjects.r["source"](str(Path(__file__).with_name("helpers.R")))
    return robjects


@cache
def is_reference() -> bool:
    """Whether this R has the bits that pyhclust promises: on ARM it lacks the 80-bit type."""
    return bool(evaluate("isTRUE(.Machine$longdouble.digits == 64)")[0])


@cache
def version() -> str:
    return evaluate("format(getRversion())")[0]


def evaluate(code: str, **variables):
    """The value of `code`, as arrays, DataFrames and dicts. R's warnings are dropped."""
    r = session().r
    scope = r["new.env"]()
    for name, value in variables.items():
        scope[name] = to_r(value)
    guarded = f"tryCatch(suppressMessages(suppressWarnings({{ {code} }})), error = identity)"
    result = r["eval"](r["parse"](text=guarded), scope)
    if r["inherits"](result, "packageNotFoundError")[0]:
        raise MissingPackageError(result.rx2("package")[0])
    if r["inherits"](result, "error")[0]:
        raise RError(r["conditionMessage"](result)[0])
    return from_r(result)


def run_with_bridge(code: str, **environment: str) -> str:
    return run_script(f'source(reticulate::import("pyhclust")$r_bridge())\n{code}', **environment)


def run_with_package(code: str) -> str:
    return run_script(code, R_LIBS=_library_with_package().name)


@cache
def _library_with_package() -> tempfile.TemporaryDirectory:
    library = tempfile.TemporaryDirectory()
    atexit.register(library.cleanup)
    install_package(Path(__file__).parents[1] / "r-package", library.name)
    return library


def install_package(source, library) -> None:
    command = ["R", "CMD", "INSTALL", f"--library={library}", source]
    subprocess.run(command, check=True, capture_output=True)


def run_script(script: str, **environment: str) -> str:
    environment = os.environ | {"RETICULATE_PYTHON": sys.executable} | environment
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "script.R").write_text(script, "utf-8")
        done = subprocess.run(
            ["Rscript", "script.R"], cwd=folder, env=environment, capture_output=True, text=True
        )
    if done.returncode:
        raise RError(done.stdout + done.stderr)
    return done.stdout


def to_r(value):
    robjects = session()
    if value is None:
        return robjects.NULL
    if isinstance(value, dict):
        return robjects.ListVector({name: to_r(each) for name, each in value.items()})
    if isinstance(value, pd.DataFrame):
        columns = {str(name): _column_to_r(column) for name, column in value.items()}
        names = {"row.names": robjects.StrVector(value.index.map(str)), "check.names": False}
        return robjects.r["data.frame"](**columns, **names)
    array = np.asarray(value)
    flat = array.ravel(order="F")
    if array.dtype.kind in "UO":
        vector = robjects.StrVector(flat.tolist())
    elif array.dtype.kind == "b":
        vector = robjects.BoolVector(flat.tolist())
    else:
        vector = robjects.r["numeric"](flat.size)
        np.asarray(vector)[:] = flat  # not memoryview(), which loses references to None
        vector = robjects.r("function(x) replace(x, is.nan(x), NA)")(vector)
    return robjects.r["matrix"](vector, *array.shape) if array.ndim == 2 else vector


def _column_to_r(column: pd.Series):
    robjects = session()
    if pd.api.types.is_numeric_dtype(column):
        numbers = to_r(column.to_numpy(float, na_value=np.nan))
        return robjects.r["as.logical"](numbers) if column.dtype.kind == "b" else numbers
    column = column.astype("category")
    factor = robjects.r("function(i, l, o) factor(i, seq_along(l), l, ordered = o)")
    levels = robjects.StrVector(column.cat.categories.map(str))
    return factor(to_r(column.cat.codes + 1), levels, bool(column.cat.ordered))


def from_r(value):
    robjects = session()
    r = robjects.r
    kind = r["typeof"](value)[0]
    if kind == "NULL":
        return None
    if r["is.factor"](value)[0]:
        codes = np.nan_to_num(from_r(r["as.double"](value))).astype(int) - 1
        return pd.Categorical.from_codes(codes, list(r["levels"](value)), r["is.ordered"](value)[0])
    if kind == "list":
        fields = {name: from_r(value.rx2(name)) for name in r["names"](value)}
        if r["is.data.frame"](value)[0]:
            return pd.DataFrame(fields, index=list(r["rownames"](value)))
        return fields
    if kind == "character":
        return list(value)
    array = np.array(r["as.double"](value)) if len(value) else np.empty(0)
    if kind != "double" and not np.isnan(array).any():
        array = array.astype(bool if kind == "logical" else int)
    return array.reshape(tuple(r["dim"](value)), order="F") if r["is.matrix"](value)[0] else array
