"""`[[frames.braces]]`: the braces that a regular frame has before it gets any damper."""

from collections.abc import Iterator, Sequence
from itertools import product

from dampframe.basics.errors import InputError
from dampframe.structure.braced_bays import LEGS, GridBrace
from dampframe.study.devices.group import Diagonals
from dampframe.study.fields import Flag, Numbers, Positive, StudyTable
from dampframe.study.overrides import Merged, at_key, chosen, merge
from dampframe.study.section_source import SectionSource


class BracedBays(StudyTable):
    """Elastic braces of a regular frame, pinned at both ends. A later entry changes the keys that it gives."""

    stories: Numbers | None = None
    """Like 3, "1-4" or [1, 3]. Default: all."""
    bays: Numbers
    """From 1 at the left."""
    section: str | None = None
    """A name in `[sections]`, or a steel shape."""
    arrangement: Diagonals = "diagonal"
    """As for BRBs. Braces that cross are not joined."""
    area_factor: Positive = 1.0
    """Multiplies EA. Strengths stay."""
    omit: Flag = False
    """Leaves these braces out, as where dampers take their place."""


def frame_braces(
    list_key: str, groups: Sequence[BracedBays], frame: str, stories: int, bays: int, library: SectionSource
) -> Iterator[GridBrace]:
    """The braces that the entries put into the frame, from the bottom up."""
    in_force: dict[tuple[int, int], Merged[BracedBays]] = {}
    for number, group in enumerate(groups, 1):
        key = f"{list_key}[{number}]"
        its_stories = chosen(group.stories, f"{key}.stories", stories)
        its_bays = chosen(group.bays, f"{key}.bays", bays)
        merge(in_force, product(its_stories, its_bays), group, key)
    for (story, bay), merged in sorted(in_force.items()):
        group = merged.table
        if group.omit:
            continue
        with at_key(merged.key):
            if group.section is None:
                raise InputError(f"no entry gives a `section` for story {story}, bay {bay}; give one")
            section = library.section(group.section, "brace", story, "elastic")
        for label, foot, head in LEGS[group.arrangement]:
            name = f"frame {frame}, story {story}, bay {bay}, existing brace{label}"
            yield GridBrace(name, story, bay, foot, head, section, group.area_factor)
