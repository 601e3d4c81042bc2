"""Keeping compiled kernels on disk. Whatever goes wrong here costs only a compilation.

Each file stands alone, is written whole or not at all, and begins with a checksum of the rest. So
processes can share a folder, and damaged machine code is never run.
"""

import hashlib
import os
import secrets
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_CHECKSUM_BYTES = hashlib.sha256().digest_size


def load(name: str) -> bytes | None:
    for folder in _folders():
        with suppress(OSError):
            stored = (folder / name).read_bytes()
            if stored[:_CHECKSUM_BYTES] == _checksum(name, stored[_CHECKSUM_BYTES:]):
                return stored[_CHECKSUM_BYTES:]
    return None


def has_any(prefix: str) -> bool:
    """Whether some file's name starts so. It may yet prove to be for another machine."""
    for folder in _folders():
        with suppress(OSError):
            if any(folder.glob(f"{prefix}-*")):
                return True
    return False


def save(name: str, content: bytes) -> None:
    """Into the first folder that will take it, if any will."""
    for folder in _folders():
        draft = folder / f"{secrets.token_hex(8)}.part"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(_checksum(name, content) + content)
            draft.replace(folder / name)
            return
        except OSError:
            continue
        finally:
            with suppress(OSError):
                draft.unlink()


def writable_folder() -> Path | None:
    """The one that `save` will use."""
    for folder in _folders():
        with suppress(OSError):
            folder.mkdir(parents=True, exist_ok=True)
            with tempfile.TemporaryFile(dir=folder):
                return folder
    return None


def _folders() -> Iterator[Path]:
    """The one that the user has named, or else beside the package and then in the user's cache."""
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen, "pyhclust")
        return
    yield Path(__file__).with_name("__pycache__")
    import platformdirs

    try:
        in_home = platformdirs.user_cache_path("pyhclust", appauthor=False)
    except (RuntimeError, KeyError):  # some containers and batch jobs have no home
        return
    yield in_home


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()
