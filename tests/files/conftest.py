import warnings

import pytest

import pyhclust as ph


@pytest.fixture
def saved(tmp_path):
    """`saved(content)` is the path of a file that holds this text or these bytes."""

    def save(content, name="file"):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return save


@pytest.fixture
def said():
    """`said(function, ...)` is all that a call says, in warnings and in its error, as one text."""

    def call(function, *arguments, **options):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", ph.InputWarning)
            try:
                function(*arguments, **options)
                error = []
            except ph.InputError as refusal:
                error = [refusal]
        return "\n".join(map(str, [*(each.message for each in caught), *error]))

    return call
