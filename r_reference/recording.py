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


class Recording:
    def __init__(self, name: str, *, start_empty: bool) -> None:
        self._path = FOLDER / f"{name}.tsv"
        is_read = self._path.exists() and not start_empty
        lines = self._path.read_text("utf-8").splitlines() if is_read else []
        self.answers = dict(line.split("\t") for line in lines)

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
