"""Where the versions of R disagree, and on which side of each change the live R stands."""

import tomllib
from functools import cache
from pathlib import Path

from r_reference import live

CHANGES = tomllib.loads(Path(__file__).with_suffix(".toml").read_text("utf-8"))


@cache
def live_r_has(change: str) -> bool:
    package, version = CHANGES[change]["since"].split()
    code = "packageVersion(sub('^R$', 'base', package)) >= version"
    return bool(live.evaluate(code, package=package, version=version)[0])


def live_r_agrees(*changes: str) -> bool:
    """Whether the live R is on pyhclust's side of each of these changes."""
    return all(live_r_has(each) == CHANGES[each]["follows"] for each in changes)
