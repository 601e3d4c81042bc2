"""Programs and pickles that worked with a release keep working."""

import json
import pickle
import struct
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from tests.generated import communities
from tests.processes import run_python
from tests.released.interface import interface
from tests.released.objects import OBJECTS
from tests.released.seeded import CALLS, result_of

HERE = Path(__file__).parent
PRESENT = interface()

# BLAS, and NumPy's exp and log, give these results other last bits on another processor. So the
# exact value to expect of their pickles is the one in the file, and not the one computed here.
BY_PROCESSOR = {"pvclust", "nb_clust", "cluster_stats"}

# What commit b593eea gave in the last test here.
SEEDED = (0.0014721006986449627, 0.9423525491502832, 0.9767229465841494)


def each_release(folder):
    """Run a test on what each release left in this folder, in a file named after its commit."""
    paths = sorted((HERE / folder).glob("*.json"))
    records = [json.loads(path.read_text("utf-8")) for path in paths]
    return pytest.mark.parametrize("release", records, ids=[path.stem for path in paths])


def entries(release, kind):
    return {name: entry for name, entry in release.items() if name.startswith(kind)}


@each_release("interfaces")
def test_every_released_call_still_binds_with_the_same_defaults(release):
    for name, parameters in entries(release, "function").items():
        positional = [each for each in parameters if each[1] != "KEYWORD_ONLY"]
        assert PRESENT[name][: len(positional)] == positional, name
        defaults = {parameter: default for parameter, _, default in PRESENT[name]}
        assert [defaults.pop(each[0]) for each in parameters] == [each[2] for each in parameters]
        assert "required" not in defaults.values(), name


@each_release("interfaces")
def test_every_released_class_keeps_its_members_and_bases(release):
    for name, members in entries(release, "class").items():
        assert set(members) <= set(PRESENT[name]), name


@each_release("interfaces")
def test_every_released_option_still_parses_the_same(release):
    options = entries(release, "command")
    for name, option in options.items():
        assert set(option["choices"]) <= set(PRESENT[name]["choices"]), name
        assert PRESENT[name] | {"choices": []} == option | {"choices": []}, name
    commands = tuple({" ".join(name.split()[:2]) + " " for name in options})
    added = [name for name in PRESENT if name.startswith(commands) and name not in release]
    assert [name for name in added if PRESENT[name]["required"]] == []


def pairs_of_values(stored, fresh):
    """Each plain value in the stored object, beside its counterpart in the fresh one."""
    assert type(stored) is type(fresh)
    if isinstance(fresh, pd.DataFrame | pd.Series):
        assert all(a.equals(b) for a, b in zip(stored.axes, fresh.axes, strict=True))
    if isinstance(fresh, pd.DataFrame | pd.Series | pd.Index | np.ndarray):
        assert stored.shape == fresh.shape
        yield from zip(*(np.asarray(each, object).flat for each in (stored, fresh)), strict=True)
    elif isinstance(fresh, ph.RRandom):
        yield stored.sample(99).tolist(), fresh.sample(99).tolist()
    elif isinstance(fresh, tuple):
        for each in zip(stored, fresh, strict=True):
            yield from pairs_of_values(*each)
    elif hasattr(fresh, "__dict__") and not isinstance(fresh, ph.Tree):
        for name, value in vars(stored).items():
            yield from pairs_of_values(value, getattr(fresh, name))
    else:
        assert isinstance(fresh, float) or stored == fresh
        yield stored, fresh


@pytest.mark.slow
@pytest.mark.skipif(pd.__version__ < "3", reason="the labels in the samples are pandas 3's")
@pytest.mark.filterwarnings("ignore:Trying to unpickle estimator")
@pytest.mark.parametrize(
    "path", sorted(HERE.glob("pickles/*/*")), ids=lambda path: f"{path.parent.name}-{path.stem}"
)
def test_released_pickles_load_whole(path):
    stored, fresh = pickle.loads(path.read_bytes()), OBJECTS[path.stem]()
    for loaded, computed in pairs_of_values(stored, fresh):
        if path.stem in BY_PROCESSOR and isinstance(loaded, float) and np.isfinite(loaded):
            assert any(struct.pack(f"{order}d", loaded) in path.read_bytes() for order in "<>")
            assert loaded == pytest.approx(computed, rel=1e-12, abs=0)
        else:
            assert repr(loaded) == repr(computed)
    for newer in (
        getattr(fresh, "__dataclass_fields__", {}).keys() - getattr(stored, "__dict__", {}).keys()
    ):
        del vars(fresh)[newer]  # a field that the release lacked has its default in both
    assert repr(stored) == repr(fresh)


@pytest.mark.slow
@pytest.mark.skipif(pd.__version__ < "3", reason="the labels in the samples are pandas 3's")
@pytest.mark.parametrize("name", ["6244229/nb_clust", "b711b19/r_random", "b593eea/simprof"])
def test_a_class_that_has_moved_loads_before_pyhclust_is_imported(name):
    path = HERE / "pickles" / f"{name}.pickle"
    code = f"import pickle; print(type(pickle.loads(open({str(path)!r}, 'rb').read())))"
    assert run_python(code).strip() == str(type(OBJECTS[path.stem]()))


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(HERE.glob("interfaces/*")), ids=lambda path: path.stem)
def test_there_is_a_pickle_of_every_released_class(path):
    stored = {type(OBJECTS[each.stem]()).__name__ for each in HERE.glob(f"pickles/{path.stem}/*")}
    classes = {name.split()[1] for name in entries(json.loads(path.read_text("utf-8")), "class")}
    assert {name for name in classes if not name.endswith(("Error", "Warning"))} - stored == {
        "Tree"
    }


@pytest.mark.slow
@each_release("seeds")
def test_a_seed_gives_what_it_gave(release):
    for name, gave in release.items():
        assert result_of(name) == pytest.approx(gave, rel=1e-12), name
        assert result_of(name, seed=8) != pytest.approx(gave, rel=1e-12), name


def test_every_function_with_a_seed_is_checked():
    functions = entries(PRESENT, "function").items()
    seeded = {name.split()[1] for name, each in functions if "seed" in [p[0] for p in each]}
    assert seeded == set(CALLS) - {"RRandom"}


@pytest.mark.slow
def test_a_seed_gives_what_it_gave_over_many_batches():
    x = communities([30, 25, 25], 30)
    found = ph.simprof(x.iloc[:30], seed=3, permutations=3000, mean_permutations=3000)
    restarted = ph.krcluster(x, 7, seed=1, restarts=700)
    assert (found.pi, found.p_value, restarted.r) == pytest.approx(SEEDED, rel=1e-12)
