"""The records to choose from, each as it was recorded."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from dampframe.basics import limits
from dampframe.basics.phrases import listed
from dampframe.motions.formats.origin import RecordOrigin
from dampframe.motions.p695 import SETS, p695_components, p695_pairs
from dampframe.motions.pairing import as_record, recordings
from dampframe.motions.reading import ReadOptions
from dampframe.motions.record import Record
from dampframe.motions.suites import Component, read_components, unique_names

LARGEST_POOL = 2000


@dataclass(frozen=True, eq=False)
class Candidate:
    """A horizontal component, or a pair. One of the P695 set `p695` comes to a study times its `normalization`."""

    record: Record
    origin: RecordOrigin
    channel: int | None = None
    p695: str | None = None
    normalization: float = 1.0
    across_channel: int | None = None

    @property
    def recording(self) -> str:
        """What the components of one instrument's record have in common."""
        told = self.origin.event and self.origin.station
        return f"{self.origin.event} at {self.origin.station}".casefold() if told else self.record.source

    @property
    def event(self) -> str:
        """A recording that names none counts as an event of its own."""
        return self.origin.event.casefold() or self.recording


def read_pool(
    sources: Sequence[str | Path], options: ReadOptions, *, in_pairs: bool = False
) -> tuple[list[Candidate], list[str]]:
    """The candidates of folders, zips, globs, files and the sets of P695, and notes of what was left out."""
    candidates: list[Candidate] = []
    notes: list[str] = []
    unpaired: list[Component] = []
    for source in sources:
        if (name := str(source).replace("-", "_")) in SETS and not Path(source).exists():
            components = p695_pairs(name) if in_pairs else p695_components(name)
            candidates += [_without_normalization(component, name) for component in components]
        else:
            found, remarks = read_components(
                Path(source), replace(options, vertical=False), as_pool=True, for_pairs=in_pairs
            )
            if in_pairs:
                unpaired += found
            else:
                records = unique_names([component.record for component in found])
                candidates += [
                    Candidate(record, component.origin, component.channel)
                    for record, component in zip(records, found, strict=True)
                ]
            notes += [remark.removesuffix(" `vertical = true` keeps them.") for remark in remarks]
        count = len(candidates) + len(unpaired) / 2
        limits.refuse_above(LARGEST_POOL, count, "records to choose from", "name fewer, with a glob")
    pairs, remarks = _pairs(unpaired)
    return candidates + pairs, notes + remarks


def _without_normalization(component: Component, p695_set: str) -> Candidate:
    normalization = component.record.scale
    as_recorded = replace(component.record.scaled(1 / normalization), scale=1.0, notes=())
    return Candidate(as_recorded, component.origin, p695=p695_set, normalization=normalization)


def _pairs(components: Sequence[Component]) -> tuple[list[Candidate], list[str]]:
    """The pairs among the components, and a note of those that have no partner."""
    found = recordings(components)
    pairs = [recording for recording in found if len(recording) == 2]
    records = unique_names([as_record(pair) for pair in pairs])
    candidates = [
        Candidate(record, first.origin, first.channel, across_channel=second.channel)
        for record, (first, second) in zip(records, pairs, strict=True)
    ]
    singles = [recording[0].record.name for recording in found if len(recording) == 1]
    if not singles:
        return candidates, []
    return candidates, [f"A whole building needs pairs, and no second component was found of {listed(singles, 3)}."]
