"""Programs and pickles that worked with a release keep working."""

import json
import pickle
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import pyhclust as ph
from tests.generated import communities
from tests.released.interface import interface
from tests.released.objects import OBJECTS

HERE = Path(__file__).parent
RELEASED, PRESENT = json.loads((HERE / "interface.json").read_text("utf-8")), interface()


# What release 0.1.0 gave in the last test here.
SEEDED = (0.0014721006986449627, 0.9423525491502832, 0.9767229465841494)


def released(kind):
    return {name: entry for name, entry in RELEASED.items() if name.startswith(kind)}


def test_every_released_call_still_binds_with_the_same_defaults():
    for name, parameters in released("function").items():
        positional = [each for each in parameters if each[1] != "KEYWORD_ONLY"]
        assert PRESENT[name][: len(positional)] == positional, name
        defaults = {parameter: default for parameter, _, default in PRESENT[name]}
        assert [defaults.pop(each[0]) for each in parameters] == [each[2] for each in parameters]
        assert "required" not in defaults.values(), name


def test_every_released_class_keeps_its_members_and_bases():
    for name, members in released("class").items():
        assert set(members) <= set(PRESENT[name]), name


def test_every_released_option_still_parses_the_same():
    for name, option in released("command").items():
        assert set(option["choices"]) <= set(PRESENT[name]["choices"]), name
        assert PRESENT[name] | {"choices": []} == option | {"choices": []}, name
    commands = tuple({" ".join(name.split()[:2]) + " " for name in released("command")})
    added = [name for name in PRESENT if name.startswith(commands) and name not in RELEASED]
    assert [name for name in added if PRESENT[name]["required"]] == []


def assert_same(stored, fresh):
    assert type(stored) is type(fresh)
    if isinstance(fresh, pd.DataFrame):
        assert stored.map(repr).to_dict() == fresh.map(repr).to_dict()
    elif isinstance(fresh, pd.Series | pd.Index):
        assert stored.equals(fresh)
    elif isinstance(fresh, np.ndarray):
        np.testing.assert_array_equal(stored, fresh)
    elif isinstance(fresh, tuple):
        for each in zip(stored, fresh, strict=True):
            assert_same(*each)
    elif hasattr(fresh, "__dict__") and not isinstance(fresh, ph.Tree):
        for name, value in vars(stored).items():
            assert_same(value, getattr(fresh, name))
    else:
        assert stored == fresh


@pytest.mark.skipif(pd.__version__ < "3", reason="the labels in the samples are pandas 3's")
@pytest.mark.filterwarnings("ignore:Trying to unpickle estimator")
@pytest.mark.parametrize("path", sorted(HERE.glob("pickles/*/*")), ids=lambda path: path.stem)
def test_released_pickles_load_whole(path):
    stored, fresh = pickle.loads(path.read_bytes()), OBJECTS[path.stem]()
    assert_same(stored, fresh)
    for newer in (
        getattr(fresh, "__dataclass_fields__", {}).keys() - getattr(stored, "__dict__", {}).keys()
    ):
        del vars(fresh)[newer]  # a field that the release lacked has its default in both
    assert repr(stored) == repr(fresh)


def test_there_is_a_pickle_of_every_released_class():
    stored = {type(OBJECTS[path.stem]()).__name__ for path in HERE.glob("pickles/*/*")}
    classes = {name.split()[1] for name in released("class")}
    assert {name for name in classes if not name.endswith(("Error", "Warning"))} - stored == {
        "Tree"
    }


def test_a_seed_gives_what_it_gave_over_many_batches():
    x = communities([30, 25, 25], 30)
    found = ph.simprof(x.iloc[:30], seed=3, permutations=3000, mean_permutations=3000)
    restarted = ph.krcluster(x, 7, seed=1, restarts=700)
    assert (found.pi, found.p_value, restarted.r) == pytest.approx(SEEDED, rel=1e-12)
