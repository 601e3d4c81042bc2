"""The stored format, which loses nothing. docs/stored-format.md describes it."""

import json
from dataclasses import fields
from typing import Any

import numpy as np
import pandas as pd

from pyhclust.errors import InputError
from pyhclust.files.trees._json_checks import check_keys, checked_splits, damaged
from pyhclust.inputs._labels import Index, as_labels
from pyhclust.messages._wording import listed, shown
from pyhclust.trees._banner import Agnes, Diana
from pyhclust.trees._checking import checked_hierarchy
from pyhclust.trees._hclust import Hclust
from pyhclust.trees._multidendrogram import Multidendrogram
from pyhclust.trees._split_tree import SplitTree
from pyhclust.trees._tree import BinaryTree, Tree, numbered_as_in_r, numbered_as_nodes

_FORMAT, _VERSION = "pyhclust-tree", 1
_TYPES = {kind.__name__: kind for kind in (Hclust, Agnes, Diana, Multidendrogram, SplitTree)}


def to_json(tree: Tree) -> str:
    hierarchy = tree._hierarchy
    children = numbered_as_in_r(hierarchy.children, hierarchy.n)
    record = {
        "format": _FORMAT,
        "version": _VERSION,
        "type": type(tree).__name__,
        "labels": None if tree.labels is None else _checked_labels(tree.labels),
        "merges": np.split(children, hierarchy.offsets[1:-1]),
        "heights": hierarchy.heights,
        "bands": hierarchy.bands,
        "rounds": hierarchy.rounds,
        "similarities": hierarchy.downward,
    }
    record |= {name: getattr(tree, name) for name in _settings(type(tree))}
    if isinstance(tree, SplitTree):
        record["splits"] = {name: _from_index(pd.Index(each)) for name, each in tree.splits.items()}
    if isinstance(tree, Multidendrogram) and np.isinf(tree.par_method):
        record["par_method"] = str(tree.par_method)  # JSON has no infinity
    lines = (
        f'  "{name}": {json.dumps(value, default=lambda each: each.tolist(), allow_nan=False)}'
        for name, value in record.items()
    )
    return "{\n" + ",\n".join(lines) + "\n}\n"


def parse_json(text: str) -> Tree:
    try:
        record = json.loads(text)
        if record.get("format") != _FORMAT:
            raise InputError("This JSON file is not a tree that pyhclust wrote.")
        if type(record.get("version")) is not int:
            raise damaged("version", "a whole number")
        if record["version"] != _VERSION:
            raise InputError(
                f"The tree is in version {shown(record['version'])} of the format, and this "
                f"pyhclust reads version {_VERSION}. Install a newer one."
            )
        return _as_tree(record)
    except InputError:
        raise
    except (
        ValueError,
        LookupError,
        TypeError,
        AttributeError,
        OverflowError,
        RecursionError,
        NotImplementedError,
    ) as error:
        raise InputError(f"The saved tree is damaged: {type(error).__name__}: {error}.") from None


def _settings(kind: type[Tree]) -> list[str]:
    return [each.name for each in fields(kind) if each.name[0] != "_" and each.name != "labels"]


def _as_tree(record: dict[str, Any]) -> Tree:
    check_keys(record, _TYPES)
    kind, merges = _TYPES[record["type"]], record["merges"]
    bands, rounds = (
        None if record[n] is None else np.array(record[n], float) for n in ("bands", "rounds")
    )
    hierarchy = checked_hierarchy(
        numbered_as_nodes(np.array([child for merge in merges for child in merge], float)),
        np.array([len(merge) for merge in merges]),
        np.array(record["heights"], float),
        "The saved tree",
        bands=bands,
        rounds=rounds,
        downward=bool(record["similarities"]),
    )
    if not (hierarchy.is_binary if issubclass(kind, BinaryTree) else bands is not None):
        raise damaged("merges", f"what a {kind.__name__} has")
    settings = {name: record[name] for name in _settings(kind)}
    if kind is Multidendrogram:
        settings["par_method"] = float(settings["par_method"])
    if kind is SplitTree:
        splits = pd.DataFrame({name: _to_index(each) for name, each in record["splits"].items()})
        settings["_splits"] = checked_splits(splits, len(merges))
    labels = None if record["labels"] is None else _to_index(record["labels"])
    if labels is not None and len(labels) != hierarchy.n:
        raise damaged("labels", f"one label for each of {hierarchy.n:,} objects")
    return kind(hierarchy, as_labels(labels, hierarchy.n), **settings)


def _checked_labels(labels: Index) -> dict[str, Any]:
    try:
        record = _from_index(labels)
        if _to_index(json.loads(json.dumps(record, allow_nan=False))).equals(labels):
            return record
    except (TypeError, ValueError):
        pass
    raise InputError(f"Labels such as {listed(labels)} cannot be saved exactly. Make them text.")


def _from_index(index: Index) -> dict[str, Any]:
    if isinstance(index, pd.MultiIndex):
        return {"levels": [_from_index(index.get_level_values(i)) for i in range(index.nlevels)]}
    record = {"name": index.name, "dtype": str(index.dtype)}
    if isinstance(index, pd.CategoricalIndex):
        categories = {"categories": _from_index(index.categories), "ordered": index.ordered}
        return record | categories | {"values": index.codes.tolist()}
    is_time = isinstance(index, pd.DatetimeIndex | pd.TimedeltaIndex | pd.PeriodIndex)
    values = (each.item() if isinstance(each, np.generic) else each for each in index.tolist())
    plain = [None if pd.isna(each) is True else str(each) if is_time else each for each in values]
    return record | {"values": plain}


def _to_index(record: dict[str, Any]) -> Index:
    if "levels" in record:
        return pd.MultiIndex.from_arrays([_to_index(level) for level in record["levels"]])
    values, dtype = record["values"], record["dtype"]
    if dtype == "category":
        categories = _to_index(record["categories"])
        values, dtype = pd.Categorical.from_codes(values, categories, record["ordered"]), None
    elif dtype == "str":  # before pandas 3, this would turn a missing value into "None"
        dtype = pd.Index(["text"]).dtype
    elif dtype == "object":
        values = [tuple(each) if isinstance(each, list) else each for each in values]
    index: Index = pd.Index(values, dtype=dtype, name=record["name"], tupleize_cols=False)
    return index
