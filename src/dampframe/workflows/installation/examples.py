"""The example studies: which there are, and copying one with the files that it names."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from dampframe.basics.errors import InputError, suggestion
from dampframe.basics.files import write_atomically
from dampframe.basics.tables import Column, Presentable, Table
from dampframe.basics.units import SI, UnitSystem

_QUOTED = re.compile(r"""(["'])([^"'\n]+)\1""")


@dataclass(frozen=True)
class Examples(Presentable):
    """The examples' titles by name."""

    titles: dict[str, str]
    units: UnitSystem = SI

    def document(self) -> dict[str, Any]:
        return {"examples": [{"name": name, "title": title} for name, title in self.titles.items()]}

    def layout(self) -> list[Table]:
        columns = [Column("Name", list(self.titles)), Column("Study", list(self.titles.values()))]
        return [Table("examples", "Examples", columns, "Copy one here with: dampframe init NAME")]


@dataclass(frozen=True)
class CopiedExample(Presentable):
    """The copy of the `study`, and all the `files` that belong to it."""

    study: Path
    files: tuple[Path, ...]
    units: UnitSystem = SI

    def document(self) -> dict[str, Any]:
        return {"study": str(self.study), "files": [str(file) for file in self.files]}

    def layout(self) -> list[Table]:
        return [Table("files", "The example's files", [Column("File", [str(file) for file in self.files])])]


def _root() -> Path:
    """The folder of models/ and records/: in the package if it came from a wheel, and else the checkout."""
    package = Path(__file__).resolve().parents[2]
    for root in (package / "examples", package.parents[1]):
        if (root / "models").is_dir():
            return root
    raise InputError(f"{package}: this installation has no examples; install dampframe again")


def _studies() -> dict[str, Path]:
    return {path.stem: path for path in sorted((_root() / "models").glob("*.toml"))}


def _models() -> dict[str, Path]:
    """Other programs' models, to try `import` on. They go by their whole names."""
    return {path.name: path for path in sorted((_root() / "models").glob("*.e2k"))}


def list_examples() -> Examples:
    """The example studies that come with dampframe."""
    return Examples(
        {name: tomllib.loads(path.read_text("utf-8")).get("title", "") for name, path in _studies().items()}
    )


def example_path(name: str) -> Path:
    """Where an example study is installed. It runs from there as it stands."""
    studies = _studies() | _models()
    name = Path(name).name.removesuffix(".toml")
    if name not in studies:
        raise InputError(f"there is no example '{name}'; {suggestion(name, studies)}")
    return studies[name]


def copy_example(name: str, folder: str | Path = ".") -> CopiedExample:
    """Copy an example study into `folder`, with the records that it names. No file is overwritten."""
    source, root, folder = example_path(name), _root(), Path(folder)
    named: dict[Path, bytes] = {}

    def repoint(match: re.Match[str]) -> str:
        """A quoted path, as seen from the copy: models/ becomes the folder itself, and records/ lies below it."""
        if not re.fullmatch(r"(\.\./)?[\w-][\w.*?\[\]/-]*", match[2]) or "**" in match[2]:
            return match[0]
        relative = match[2].removeprefix("../")
        base = source.parent if relative == match[2] else root
        files = [path for found in base.glob(relative) for path in (found, *found.rglob("*")) if path.is_file()]
        named.update({folder / file.relative_to(base): file.read_bytes() for file in sorted(files)})
        return f"{match[1]}{relative}{match[1]}" if files else match[0]

    study = folder / source.name
    files = {study: _QUOTED.sub(repoint, source.read_text("utf-8")).encode(), **named}
    for path, content in files.items():
        blocked = any(parent.exists() and not parent.is_dir() for parent in path.parents)
        if blocked or (_is_there(path) and (path == study or not path.is_file() or path.read_bytes() != content)):
            problem = "a file stands where its folder would be" if blocked else "is already there, and is left as it is"
            raise InputError(f"{path}: {problem}; move it away, or copy the example into another folder with -o")
    for path, content in reversed(files.items()):
        if not _is_there(path):
            write_atomically(path, content)
    return CopiedExample(study, tuple(files))


def _is_there(path: Path) -> bool:
    return path.exists() or path.is_symlink()
