"""Keeping compiled kernels, and tallies of plain work, on disk. A failure here costs only speed.

Each file stands alone, is written whole or not at all, and begins with a checksum of the rest. So
processes can share a folder, and damaged machine code is never run.
"""

import hashlib
import os
import re
import secrets
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

from pyhclust import __version__

_CHECKSUM_BYTES = hashlib.sha256().digest_size
_LARGEST_KERNEL = 2**19
# Only our own files have a digest in their name. The first releases put no version after it.
_FILE = re.compile(r"[^@]*[-_][0-9a-f]{16}(?:@(.*))?\.(?:kernel|tally)")


def load(name: str) -> bytes | None:
    with suppress(OSError):
        stored = _path(name).read_bytes()
        if stored[:_CHECKSUM_BYTES] == _checksum(name, stored[_CHECKSUM_BYTES:]):
            return stored[_CHECKSUM_BYTES:]
    return None


def has_any(pattern: str) -> bool:
    """Whether some file's name matches. It may yet prove to be for another machine."""
    with suppress(OSError):
        return any(_folder().glob(_path(pattern).name))
    return False


def save(name: str, content: bytes) -> None:
    with suppress(OSError):
        _folder().mkdir(parents=True, exist_ok=True)
        draft = _folder() / f"{secrets.token_hex(8)}.part"
        try:
            draft.write_bytes(_checksum(name, content) + content)
            draft.replace(_path(name))
        finally:
            draft.unlink(missing_ok=True)


def remove_older_versions() -> None:
    """Also from inside the package, where the first releases kept them."""
    with suppress(OSError):
        for path in [*Path(__file__).parent.glob("__pycache__/*"), *_folder().glob("*")]:
            found = _FILE.fullmatch(path.name)
            if found and _as_numbers(found[1] or "") < _as_numbers(__version__):
                with suppress(OSError):
                    path.unlink()


@cache
def has_room_for_a_kernel() -> bool:
    with suppress(OSError), tempfile.TemporaryFile(dir=_folder()) as file:
        file.write(bytes(_LARGEST_KERNEL))
        file.flush()
        return True
    return False


def writable_folder() -> Path | None:
    with suppress(OSError):
        _folder().mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=_folder()):
            return _folder()
    return None


def _path(name: str) -> Path:
    stem, dot, kind = name.partition(".")
    return _folder() / f"{stem}@{__version__}{dot}{kind}"


def _folder() -> Path:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        return Path(chosen, "pyhclust")
    import platformdirs

    try:
        return platformdirs.user_cache_path("pyhclust", appauthor=False)
    except (RuntimeError, KeyError) as error:  # some containers and batch jobs have no home
        raise FileNotFoundError from error


def _as_numbers(version: str) -> list[int]:
    return list(map(int, re.findall("[0-9]+", version)))


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()
