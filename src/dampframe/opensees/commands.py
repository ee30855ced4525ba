"""OpenSees commands as data."""

from collections import Counter
from numbers import Integral

Argument = str | int | float
Command = tuple[Argument, ...]
"""The name of a function of OpenSeesPy, then its arguments."""

COMMENT = "#"
HEADING = "##"


def command(name: str, *arguments: Argument) -> Command:
    """A command with plain Python arguments: OpenSeesPy refuses numpy's."""
    return (name, *map(_plain, arguments))


def _plain(argument: Argument) -> Argument:
    if isinstance(argument, str):
        return argument
    return int(argument) if isinstance(argument, Integral) else float(argument)


class CommandList:
    """Collects commands, and hands out tags. An object that was defined before is not defined again."""

    def __init__(self) -> None:
        self.commands: list[Command] = []
        self._last_tags: Counter[str] = Counter()
        self._defined: dict[Command, int] = {}

    def add(self, name: str, *arguments: Argument) -> None:
        self.commands.append(command(name, *arguments))

    def new_tag(self, name: str) -> int:
        self._last_tags[name] += 1
        return self._last_tags[name]

    def define(self, name: str, kind: str, *arguments: Argument, parts: tuple[Command, ...] = ()) -> int:
        """The tag of `name(kind, tag, *arguments)`, followed by the commands that are its `parts`."""
        key = command(name, kind, *arguments) + tuple(item for part in parts for item in part)
        if key not in self._defined:
            self._defined[key] = self.new_tag(name)
            self.add(name, kind, self._defined[key], *arguments)
            self.commands += parts
        return self._defined[key]

    def material(self, kind: str, *arguments: Argument) -> int:
        return self.define("uniaxialMaterial", kind, *arguments)
