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


@cache
def _function(code: str):
    """rpy2 takes far longer to wrap one of R's functions than to call it."""
    return session().r(code)


def evaluate(code: str, **variables):
    """The value of `code`, as arrays, DataFrames and dicts. R's warnings are dropped."""
    scope = _function("new.env")()
    for name, value in variables.items():
        scope[name] = to_r(value)
    guarded = f"tryCatch(suppressMessages(suppressWarnings({{ {code} }})), error = identity)"
    result = _function("eval")(_function("parse")(text=guarded), scope)
    if _function("inherits")(result, "packageNotFoundError")[0]:
        raise MissingPackageError(result.rx2("package")[0])
    if _function("inherits")(result, "error")[0]:
        raise RError(_function("conditionMessage")(result)[0])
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
        return _function("data.frame")(**columns, **names)
    array = np.asarray(value)
    flat = array.ravel(order="F")
    if array.dtype.kind in "UO":
        vector = robjects.StrVector(flat.tolist())
    elif array.dtype.kind == "b":
        vector = robjects.BoolVector(flat.tolist())
    else:
        vector = _function("numeric")(flat.size)
        np.asarray(vector)[:] = flat  # not memoryview(), which loses references to None
        vector = _function("function(x) replace(x, is.nan(x), NA)")(vector)
    return _function("matrix")(vector, *array.shape) if array.ndim == 2 else vector


def _column_to_r(column: pd.Series):
    robjects = session()
    if pd.api.types.is_numeric_dtype(column):
        numbers = to_r(column.to_numpy(float, na_value=np.nan))
        return _function("as.logical")(numbers) if column.dtype.kind == "b" else numbers
    column = column.astype("category")
    factor = _function("function(i, l, o) factor(i, seq_along(l), l, ordered = o)")
    levels = robjects.StrVector(column.cat.categories.map(str))
    return factor(to_r(column.cat.codes + 1), levels, bool(column.cat.ordered))


def from_r(value):
    kind = _function("typeof")(value)[0]
    if kind == "NULL":
        return None
    if _function("is.factor")(value)[0]:
        codes = np.nan_to_num(from_r(_function("as.double")(value))).astype(int) - 1
        return pd.Categorical.from_codes(
            codes, list(_function("levels")(value)), _function("is.ordered")(value)[0]
        )
    if kind == "list":
        fields = {name: from_r(value.rx2(name)) for name in _function("names")(value)}
        if _function("is.data.frame")(value)[0]:
            return pd.DataFrame(fields, index=list(_function("rownames")(value)))
        return fields
    if kind == "character":
        return list(value)
    array = np.array(_function("as.double")(value)) if len(value) else np.empty(0)
    if kind != "double" and not np.isnan(array).any():
        array = array.astype(bool if kind == "logical" else int)
    return (
        array.reshape(tuple(_function("dim")(value)), order="F")
        if _function("is.matrix")(value)[0]
        else array
    )
