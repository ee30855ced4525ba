"""Which components are the two of one recording, as their files, names and headers tell."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import combinations
from pathlib import Path

from dampframe.basics.errors import InputError, warn
from dampframe.motions.directions import NamedDirection, are_square, directions_in
from dampframe.motions.pairs import paired
from dampframe.motions.reading import ReadOptions
from dampframe.motions.record import Record
from dampframe.motions.suites import Component, Motions, read_all

Match = tuple[int, int]
"""The places of two components in their list."""


def read_pairs(paths: Motions, options: ReadOptions) -> tuple[list[Record], list[str]]:
    """`read_records` for a whole building: the components that belong together are pairs, and the others single."""
    components, notes = read_all(paths, options, for_pairs=True)
    return [as_record(recording) for recording in recordings(components)], notes


def as_record(recording: Sequence[Component]) -> Record:
    """One of `recordings`."""
    return paired(recording[0].record, recording[1].record) if len(recording) > 1 else recording[0].record


def read_named_pairs(
    paths: Motions, across: Motions, options: ReadOptions, across_channel: int | None
) -> tuple[list[Record], list[str]]:
    """The records of `paths`, each with the one of `across` that has its place in their order."""
    firsts, notes = read_all(paths, options)
    seconds, more = read_all(across, replace(options, channel=across_channel or options.channel))
    if len(firsts) != len(seconds):
        raise InputError(
            f"`file` gives {len(firsts)} records, and `across` {len(seconds)}; they are paired in their order, so "
            "name as many in each"
        )
    for first, second in zip(firsts, seconds, strict=True):
        if (first.record.source, first.channel) == (second.record.source, second.channel):
            raise InputError(f"across: '{second.record.name}' is also the first component; name the other one")
        if _are_of_two_recordings(first, second):
            warn(f"the records '{first.record.name}' and '{second.record.name}' are paired, but are of two recordings")
    pairs = [paired(first.record, second.record) for first, second in zip(firsts, seconds, strict=True)]
    return pairs, list(dict.fromkeys(notes + more))


def recordings(components: Sequence[Component]) -> list[tuple[Component, ...]]:
    """The components in their order, two by two where they are a pair. One that has two partners is an error."""
    free = {
        at: component
        for at, component in enumerate(components)
        if component.record.source and _is_one_horizontal(component)
    }
    found: dict[int, tuple[Component, ...]] = {at: (component,) for at, component in enumerate(components)}
    for matching in (_in_one_file, _by_name, _by_header):
        matches = sorted(set(matching(free)))
        _refuse_two_partners(matches, free)
        for one, other in matches:
            found[one] = _in_order(free.pop(one), free.pop(other))
            del found[other]
    return list(found.values())


def _is_one_horizontal(component: Component) -> bool:
    return not (component.vertical or component.record.across)


def _in_one_file(free: dict[int, Component]) -> Iterator[Match]:
    files = defaultdict(list)
    for at, component in free.items():
        if component.channel:
            files[component.record.source].append(at)
    for places in files.values():
        yield from ((a, b) for a, b in combinations(places, 2) if free[a].channel != free[b].channel)


def _by_name(free: dict[int, Component]) -> Iterator[Match]:
    """Names that differ only in two directions at a right angle. The folder's name may hold the direction."""
    alike: dict[object, list[tuple[int, NamedDirection]]] = defaultdict(list)
    for at, component in free.items():
        folder = Path(component.record.source).parent
        for direction in directions_in(component.record.name):
            alike[folder, direction.family, direction.rest].append((at, direction))
        for direction in directions_in(folder.name):
            if not direction.is_number:
                alike[folder.parent, component.record.name, direction.family, direction.rest].append((at, direction))
    for group in alike.values():
        is_serial = group[0][1].is_number and len({direction.angle for _, direction in group}) > 2
        if is_serial:
            continue
        for (a, one), (b, other) in combinations(group, 2):
            if one.is_square_to(other) and not (one.is_number and _are_of_two_recordings(free[a], free[b])):
                yield a, b


def _by_header(free: dict[int, Component]) -> Iterator[Match]:
    """One earthquake at one station, with two directions at a right angle; or one of PEER's sequence numbers."""
    alike = defaultdict(list)
    for at, component in free.items():
        if recording := _sequence_number(component) or _place_and_time(component):
            alike[recording].append(at)
    for places in alike.values():
        for a, b in combinations(places, 2):
            one, other = free[a], free[b]
            are_peers = _sequence_number(one) and one.label != other.label and not _are_numbers(one.label, other.label)
            if are_peers or are_square(one.label, other.label):
                yield a, b


def _are_numbers(*labels: str) -> bool:
    return all(label.isdecimal() for label in labels)


def _sequence_number(component: Component) -> str:
    match = re.match(r"(?i)RSN(\d+)_", component.record.name)
    return match[1] if match else ""


def _place_and_time(component: Component) -> str:
    origin = component.origin
    return f"{origin.event} at {origin.station}".casefold() if origin.event and origin.station else ""


def _are_of_two_recordings(one: Component, other: Component) -> bool:
    return len({_place_and_time(one), _place_and_time(other)} - {""}) == 2


def _refuse_two_partners(matches: list[Match], free: dict[int, Component]) -> None:
    partners = defaultdict(list)
    for one, other in matches:
        partners[one].append(other)
        partners[other].append(one)
    for at, others in partners.items():
        if len(others) > 1:
            own, first, second = (Path(free[place].record.source) for place in (at, *others[:2]))
            raise InputError(
                f"{own}: could be a pair with {first.name} or with {second.name}; take only one of those, or in a "
                "study name the two components with `file` and `across`"
            )


def _in_order(one: Component, other: Component) -> tuple[Component, Component]:
    """As they came, unless that puts y before x, or north before east."""
    for names in ((one.label, other.label), (one.record.name, other.record.name)):
        for a in directions_in(names[0]):
            if any(a.rest == b.rest and a.is_square_to(b) for b in directions_in(names[1])):
                return (other, one) if a.lies_across else (one, other)
    return one, other
