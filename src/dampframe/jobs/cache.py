"""Finished jobs on disk, one .npz file each."""

import hashlib
import io
import json
import os
import zipfile
from collections.abc import Collection, Iterator
from contextlib import suppress
from pathlib import Path

from dampframe.basics.files import WriteError, write_atomically
from dampframe.jobs.outcome import JobOutcome

SMALL_BYTES = 100_000
"""An entry below this size is not worth saving on."""

_LOG, _ELSEWHERE = "log.txt", "elsewhere.json"
_CHECKSUM_BYTES = 64
_NAME_LENGTH = 40
_LEAST_SHARED_BYTES = 1000
_UNREADABLE = (OSError, KeyError, ValueError, EOFError, zipfile.BadZipFile)

Parts = dict[str, bytes]
"""The content of an .npz file, by name."""


class Cache:
    """An entry ends with a checksum of its name and content, as the zip file's comment.

    Entries are written whole, so several runs may share the folder without a lock. An array that a file of the results
    holds too is stored there alone: `elsewhere.json` in the entry has that file, the array's name in it, and its hash.
    """

    def __init__(self, folder: Path) -> None:
        self.folder = folder.absolute()

    @property
    def is_empty(self) -> bool:
        return not any(self._entries())

    def find(self, key: str) -> JobOutcome | None:
        """The entry, unless it is missing or damaged, or an array that it left elsewhere is."""
        parts = self._read(self._path(key))
        return JobOutcome(_zipped(parts), parts[_LOG].decode()) if parts else None

    def keep(self, key: str, answer: bytes, log: str) -> None:
        """Store a job's answer with its log."""
        try:
            self._write(self._path(key), _unzipped(answer) | {_LOG: log.encode()})
        except WriteError:
            if self.find(key) is None:  # Windows refuses to replace the same entry while another run reads it
                raise

    def share(self, files: Collection[Path]) -> None:
        """Takes out of the entries the arrays that these .npz files hold too."""
        places: dict[str, tuple[str, str]] = {}
        marks: set[tuple[int, int]] = set()
        for file in files:
            with suppress(*_UNREADABLE):
                marks |= _marks(file)
                for name, content in _unzipped(file.read_bytes()).items():
                    if name.endswith(".npy") and len(content) >= _LEAST_SHARED_BYTES:
                        places[_hash(content)] = self._relative(file), name
        for path in self._entries() if places else ():
            with suppress(*_UNREADABLE, WriteError):  # the entry then stays as it is
                if path.stat().st_size > SMALL_BYTES and marks & _marks(path) and (parts := self._read(path)):
                    hashes = {name: _hash(content) for name, content in parts.items()}
                    moved = {name: (*places[each], each) for name, each in hashes.items() if each in places}
                    kept = {name: content for name, content in parts.items() if name not in moved}
                    self._write(path, kept | {_ELSEWHERE: json.dumps(moved).encode()})

    def take_back(self, files: Collection[Path]) -> None:
        """Makes whole again the entries that rest on these files, which are about to go."""
        leaving = set(map(self._relative, files))
        for path in self._entries() if leaving else ():
            with suppress(*_UNREADABLE, WriteError):  # the job is then run again when it is next wanted
                with zipfile.ZipFile(path) as entry:
                    needed = {file for file, _, _ in json.loads(entry.read(_ELSEWHERE)).values()}
                if needed & leaving and (parts := self._read(path)):
                    self._write(path, parts)

    def _read(self, path: Path) -> Parts | None:
        try:
            data = path.read_bytes()
            if data[-_CHECKSUM_BYTES:] != _checksum(path, data):
                return None
            parts = _unzipped(data)
            for name, (file, name_there, expected) in json.loads(parts.pop(_ELSEWHERE, b"{}")).items():
                with zipfile.ZipFile(os.path.normpath(self.folder / file)) as other:
                    parts[name] = other.read(name_there)
                if _hash(parts[name]) != expected:
                    return None
        except _UNREADABLE:
            return None
        return parts

    def _write(self, path: Path, parts: Parts) -> None:
        data = _zipped(parts, comment=bytes(_CHECKSUM_BYTES))
        write_atomically(path, data[:-_CHECKSUM_BYTES] + _checksum(path, data))

    def _entries(self) -> Iterator[Path]:
        return self.folder.glob("*.npz")

    def _relative(self, file: Path) -> str:
        return Path(os.path.relpath(file, self.folder)).as_posix()

    def _path(self, key: str) -> Path:
        return self.folder / f"{key[:_NAME_LENGTH]}.npz"


def _unzipped(data: bytes) -> Parts:
    with zipfile.ZipFile(io.BytesIO(data)) as file:
        return {name: file.read(name) for name in file.namelist()}


def _zipped(parts: Parts, comment: bytes = b"") -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as file:
        for name, content in parts.items():
            file.writestr(zipfile.ZipInfo(name), content)
        file.comment = comment
    return buffer.getvalue()


def _marks(path: Path) -> set[tuple[int, int]]:
    """The CRC and the size of each array that is worth sharing, which a zip file tells without being read."""
    with zipfile.ZipFile(path) as file:
        return {(each.CRC, each.file_size) for each in file.infolist() if each.file_size >= _LEAST_SHARED_BYTES}


def _hash(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _checksum(path: Path, data: bytes) -> bytes:
    hasher = hashlib.sha256(path.name.encode())
    hasher.update(memoryview(data)[:-_CHECKSUM_BYTES])
    return hasher.hexdigest().encode()
