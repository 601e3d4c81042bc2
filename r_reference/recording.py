"""R's answers, kept so that the conformance suite means something without R.

Each test module has a file of lines `digest<TAB>answer as JSON`, where the digest is that of the R
expression and its variables. `make record` writes them afresh.
"""

import hashlib
import json
from pathlib import Path

import numpy as np
import pandas as pd

FOLDER = Path(__file__).with_name("recorded")


# R's BLAS and LAPACK give some answers other last bits in other builds, so one build is recorded.
RECORDED_VERSION = "4.2.2"


class Recording:
    def __init__(self, name: str, *, start_empty: bool) -> None:
        self._path = FOLDER / f"{name}.tsv"
        lines = self._path.read_text("utf-8").splitlines() if self._path.exists() else []
        self.earlier = dict(line.split("\t") for line in lines)
        self.answers = {} if start_empty else self.earlier

    def save(self) -> None:
        lines = (f"{key}\t{answer}\n" for key, answer in sorted(self.answers.items()))
        self._path.write_text("".join(lines), "utf-8")


def question_digest(code: str, variables: dict) -> str:
    return hashlib.sha256(encode({"code": code, **variables}).encode()).hexdigest()[:16]


def encode(value) -> str:
    return json.dumps(value, default=_plain, separators=(",", ":"))


def decode(text: str):
    return json.loads(text, object_hook=lambda item: np.array(item["[]"]) if "[]" in item else item)


def _plain(value):
    if isinstance(value, pd.DataFrame):
        return value.to_csv(lineterminator="\n")
    return {"[]": np.asarray(value).tolist()}
