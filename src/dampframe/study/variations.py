"""The studies of a sweep's points, all checked before any is analysed, and their records, each read once."""

from collections.abc import Sequence

from dampframe.basics import limits
from dampframe.basics.errors import InputError, quietly, warn
from dampframe.motions.reading import ReadOptions
from dampframe.motions.suites import Motions
from dampframe.study.loader import Study
from dampframe.study.motions import Suite, load_suites
from dampframe.study.record_pairs import own_x
from dampframe.study.structure import layout_of
from dampframe.study.sweep import SweepTable

_MOST_FAULTS = 10
_SUITES_KEPT = 16
_ANY_PERIOD = 1.0


class SweepGrid:
    """A study's grid. `files` replace the records of every point."""

    def __init__(self, study: Study, files: Motions | None, reading: ReadOptions | None) -> None:
        if study.spec.sweep is None:
            raise InputError(
                f"{study.path}: sweep: is missing; add an entry like\n"
                '  [[sweep.vary]]\n  key = "damping.ratio"\n  values = ["2%", "5%"]'
            )
        self.grid: SweepTable = study.spec.sweep
        self._study, self._files, self._reading = study, files, reading
        self._suites: dict[str, tuple[Suite, ...] | None] = {}
        for key in (key for entry in self.grid.vary for key in entry.all_keys):
            if files and key.startswith("records"):
                raise InputError(f"{study.path}: sweep: `{key}` is varied, but --record replaces the study's records")

    def study(self, indices: tuple[int, ...]) -> Study:
        return self._study.with_values({**self.grid.setting(indices), "sweep": None})

    def suites(self, study: Study, period: float, axis_periods: Sequence[float]) -> tuple[Suite, ...]:
        """A point's records. They are read again only if their scaling needs the point's first `period`."""
        return self._shared(study) or load_suites(study, period, self._files, self._reading, axis_periods=axis_periods)

    def check(self) -> list[int]:
        """Each point's number of histories. Raises an `InputError` that lists the faults of the points' input."""
        faults: dict[str, str] = {}
        counts: list[int] = []
        total = 0
        for number, indices in enumerate(self.grid.grid(), 1):
            try:
                study = self.study(indices)
                layout_of(study)
                counts.append(self._count(study))
            except InputError as error:
                faults.setdefault(self.fault(error), self.title(number, indices))
                if len(faults) == _MOST_FAULTS:
                    break
            else:
                total += counts[-1]
                expected = total * self.grid.size / number if number >= 100 else total
                limits.refuse_above(limits.JOBS, expected, "histories", "use fewer values, records or levels")
        if faults:
            lines = "".join(f"\n  {title}: {fault}" for fault, title in faults.items())
            raise InputError(f"{self._study.path}: sweep: nothing was run; each fault at its first point:{lines}")
        return counts

    def title(self, number: int, indices: tuple[int, ...]) -> str:
        values = ", ".join(f"{key} = {value!r}" for key, value in self.grid.setting(indices).items())
        return f"point {number} ({values})"

    def fault(self, error: Exception) -> str:
        """An error's message without the study's path."""
        return str(error).replace(f"{self._study.path}:", "").strip()

    def _count(self, study: Study) -> int:
        suites = self._shared(study)
        if suites is None:
            with quietly():
                suites = load_suites(study, _ANY_PERIOD, self._files, self._reading)
        count = sum(len(suite.records) for suite in suites)
        if not count:
            warn(f"{study.path}: sweep: there are no records, so only designs and periods are compared")
        return count

    def _shared(self, study: Study) -> tuple[Suite, ...] | None:
        """The records, unless they cannot be had without a period."""
        spec = study.spec
        scales = [table.scale for table in spec.records] + [level.scale for level in spec.hazard.levels]
        damping = spec.damping.ratio if any(scale and scale.V_D for scale in scales) else None
        key = repr((spec.records, spec.hazard, damping, own_x(spec)))
        if key not in self._suites:
            if len(self._suites) == _SUITES_KEPT:
                del self._suites[next(iter(self._suites))]
            try:
                self._suites[key] = load_suites(study, None, self._files, self._reading)
            except InputError:
                self._suites[key] = None
        return self._suites[key]
