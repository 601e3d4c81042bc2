"""Set-up shared by the tests and by the examples in docstrings."""

import os
import sys
from functools import cache
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import HealthCheck, settings

import pyhclust as ph
from pyhclust.arithmetic.extended import _numbers
from pyhclust.runtime.jit import _kernels
from r_reference import live
from r_reference.changes import live_r_agrees
from r_reference.recording import RECORDED_VERSION, Recording, decode, encode, question_digest

os.environ["MPLBACKEND"] = "agg"

_NOT_QUICK = {"any_live_r", "r_agreeing", "browser", "published_data"}

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=30,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)
settings.register_profile("long", settings.get_profile("seeded"), max_examples=100)
settings.load_profile("seeded")


def pytest_addoption(parser):
    parser.addoption("--record", action="store_true", help="record R's answers afresh")
    parser.addoption("--quick", action="store_true", help="no R, browser, compiling or slow test")


def pytest_configure(config):
    config.addinivalue_line("markers", "recorded_r: uses R's recorded answers where R is missing")
    config.addinivalue_line("markers", "slow: compiles, starts processes, or takes seconds")
    config.addinivalue_line(
        "markers", "long: only repeats a kind of case, so is for make test-long"
    )
    if config.getoption("--quick"):
        settings.register_profile("quick", settings.get_profile("seeded"), max_examples=10)
        settings.load_profile("quick")


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(config, items):
    if config.getoption("--quick"):
        items[:] = filter(_is_quick, items)
    for item in items:
        if "r_agreeing" in getattr(item, "fixturenames", ()):
            item.add_marker("recorded_r")


def _is_quick(item):
    needs = _NOT_QUICK & {*getattr(item, "fixturenames", ())}
    form = item.callspec.params.get("both_ways") if hasattr(item, "callspec") else None
    return not (needs or form == "compiled" or item.get_closest_marker("slow"))


@pytest.fixture(autouse=True)
def _compiled_kernels(request, monkeypatch):
    monkeypatch.setattr(_kernels, "ALWAYS_COMPILED", not request.config.getoption("--quick"))


@pytest.fixture(params=["compiled", "plain"])
def both_ways(request, monkeypatch, _compiled_kernels):
    if request.param == "plain":
        monkeypatch.setattr(_kernels, "ALWAYS_COMPILED", False)


@pytest.fixture(params=["hardware", "software"])
def both_arithmetics(request, monkeypatch):
    """R's 80-bit arithmetic as x86-64 Linux does it, and as Windows and ARM must emulate it."""
    if request.param == "software":
        monkeypatch.setattr(_numbers, "IS_IN_HARDWARE", False)
    elif not _numbers.IS_IN_HARDWARE:
        pytest.skip("needs an 80-bit type")


@pytest.fixture(autouse=True)
def _room_for_examples(request, doctest_namespace):
    if isinstance(request.node, pytest.DoctestItem):
        doctest_namespace.update(np=np, pd=pd, ph=ph, Path=Path)
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
    yield
    if pyplot := sys.modules.get("matplotlib.pyplot"):
        pyplot.close("all")


@pytest.fixture
def dask_client():
    """On free ports of this machine alone, since tests run side by side."""
    from distributed import Client

    ports = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with Client(n_workers=2, threads_per_worker=1, **ports) as client:
        yield client


@pytest.fixture(scope="session")
def published_data():
    """The folder of data that the project may not carry: see docs/development.md."""
    folder = os.environ.get("PYHCLUST_PUBLISHED_DATA")
    if not folder:
        pytest.skip("needs PYHCLUST_PUBLISHED_DATA, which docs/development.md explains")
    return Path(folder)


@pytest.fixture(scope="session")
def any_live_r():
    """`any_live_r(code, **variables)` evaluates R code. Without R the test skips, except in CI."""
    if live.session() is None:
        if os.environ.get("CI") == "true":
            pytest.fail("CI needs live R, and rpy2 cannot start it.")
        pytest.skip("needs live R")

    def evaluate(code, **variables):
        try:
            return live.evaluate(code, **variables)
        except live.MissingPackageError as package:
            pytest.skip(f"needs the R package {package}")

    return evaluate


@pytest.fixture(scope="session")
def live_r(any_live_r):
    """As `any_live_r`, for a test that depends on the last bit of R's arithmetic."""
    if not live.is_reference():
        pytest.skip("needs R on x86-64")
    return any_live_r


@pytest.fixture(scope="session")
def rscript(live_r):
    """`rscript(code)` runs real Rscript, with the bridge loaded, and returns what it printed."""
    return live.run_with_bridge


@pytest.fixture(scope="session")
def _recordings(request):
    is_recording, opened = request.config.getoption("--record"), []

    @cache
    def recording_for(name):
        opened.append(Recording(name, start_empty=is_recording))
        return opened[-1]

    yield recording_for
    for recording in opened if is_recording else ():
        recording.save()


@pytest.fixture
def r_agreeing(request, _recordings):
    """`r_agreeing("empty_rows")` is `r`, for inputs that meet these of r_reference/changes.toml.

    If the live R is on the other side of one, the answers are those recorded from the other R.
    """
    recording = _recordings(request.path.stem.removeprefix("test_"))
    is_recording = request.config.getoption("--record")
    is_live = is_recording or not _must_replay()
    in_live_r = request.getfixturevalue("live_r") if is_live else None

    def replay(code, **variables):
        key = question_digest(code, variables)
        if key not in recording.earlier and is_recording:
            pytest.skip("the other R has yet to record this")
        return decode(recording.answers.setdefault(key, recording.earlier[key]))

    def evaluate(code, **variables):
        answer, key = in_live_r(code, **variables), question_digest(code, variables)
        if is_recording:
            recording.answers[key] = encode(answer)
        assert key in recording.answers, "The recording lacks this answer: run make record."
        if live.version() == RECORDED_VERSION:
            assert recording.answers[key] == encode(answer), "It is out of date: run make record."
        return answer

    return lambda *changes: evaluate if is_live and live_r_agrees(*changes) else replay


@pytest.fixture
def r(r_agreeing):
    """As `live_r`, but falls back on the recorded answers, and checks that they are current."""
    return r_agreeing()


def _must_replay():
    if live.session() is None:
        return os.environ.get("CI") != "true"
    return not live.is_reference()
