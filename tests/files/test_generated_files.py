"""With no option, no everyday file is misread, and hardly any needs a question."""

import warnings
from functools import partial
from itertools import cycle

import numpy as np
import pytest

import pyhclust as ph
from pyhclust.files._sheets import Dialect
from pyhclust.files.tables._choices import Choices
from pyhclust.files.tables._read_table import parse_table
from tests.files.written import R_WRITERS, WRITERS, square, table
from tests.sweeps import over_seeds

pytestmark = pytest.mark.slow


def read_annotations(path):
    """As the option --col-annotations does."""
    return parse_table(path.read_bytes(), Dialect(), Choices(labels=True)).table


KINDS = {
    "table": (partial(table, text_share=0.3), ph.read_table),
    "annotations": (partial(table, text_share=0.8), read_annotations),
    "distances": (square, lambda path: ph.read_dist(path).to_frame()),
}


def contents(x):
    cells = x.astype(object).where(x.notna(), None).to_numpy().tolist()
    return x.index.tolist(), x.columns.tolist(), cells


@pytest.mark.parametrize("kind", KINDS)
@over_seeds(1500)
def test_everyday_files_are_read_rightly(saved, kind, seeds):
    (make, read), questions = KINDS[kind], []
    for seed, write in zip(seeds, cycle(WRITERS.values()), strict=False):
        text = write(x := make(np.random.RandomState(seed)))
        try:
            with warnings.catch_warnings(action="ignore", category=ph.InputWarning):
                assert contents(read(saved(text))) == contents(x), text
        except ph.InputError as question:
            questions.append(f"{question}\n{text}")
    assert len(questions) <= len(seeds) / 100, questions[0]


@pytest.mark.parametrize("call", R_WRITERS)
def test_the_stand_ins_for_r_write_what_r_writes(any_live_r, saved, call):
    code = "x <- data.frame(numbers, text, row.names = labels); names(x) <- names; " + call
    for seed in range(20):
        random = np.random.RandomState(seed)
        x = table(random, 1).iloc[:, :1]
        x.insert(0, "size, mm", random.gamma(1, 9, len(x)).round(2))
        numbers, text = (column.tolist() for _, column in x.items())
        given = {"labels": x.index.tolist(), "names": list(x), "path": str(path := saved(""))}
        any_live_r(code, numbers=numbers, text=text, **given)
        assert path.read_text("utf-8") == R_WRITERS[call](x)
