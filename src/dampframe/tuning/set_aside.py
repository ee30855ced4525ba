"""The records that the search never sees: the user's, or else motions that are synthesized for the spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count, islice

import numpy as np

from dampframe.basics.errors import InputError
from dampframe.motions.matching import MATCHED_PERIODS
from dampframe.motions.record import Record
from dampframe.motions.synthesis import synthesize
from dampframe.study.motions import Suite, suites_from
from dampframe.tuning.judge import SuitesOf
from dampframe.workflows.history.run import suites_of
from dampframe.workflows.project import Project

FIRST_SEED = 1001  # far from those that a user counts from 1
_SAME_MOTION = 0.99  # the correlation above which two records are one


@dataclass(frozen=True)
class SetAside:
    """`suites` gives them at each level for a design, and is None if there are none. `note` says which they are."""

    suites: SuitesOf | None
    note: str


def set_aside(start: Project) -> SetAside:
    """Reads all records, so that a faulty one is refused before any analysis."""
    spec, searched = start.study.spec, suites_of(start)[0].records
    if spec.tune.check_records:
        try:
            given = _given(start)[0].records
        except InputError as error:
            raise InputError(str(error).replace(": records[", ": tune.check_records[")) from error
        if shared := [record.name for record in given if _is_among(record, searched)]:
            raise InputError(
                f"tune.check_records: '{shared[0]}' is also among the records of the search, so it checks nothing; "
                "remove it from one of the two"
            )
        return SetAside(_given, "The records set aside are those of tune.check_records; the search never saw them.")
    if not (spec.hazard.spectrum and spec.tune.check_motions):
        return SetAside(
            None, "No records were set aside, so the design was not tried on any that the search did not see."
        )
    spectrum = spec.hazard.spectrum.spectrum()
    periods = MATCHED_PERIODS[0], max(MATCHED_PERIODS[1], 2 * start.analyses.modes().first_period)
    motions = (synthesize(spectrum, seed, periods=periods) for seed in count(FIRST_SEED))
    try:
        records = list(islice((each for each in motions if not _is_among(each, searched)), spec.tune.check_motions))
    except InputError as error:
        return SetAside(
            None, f"No motions could be synthesized to check the design ({error}); give tune.check_records."
        )
    note = (
        f"The records set aside are {len(records)} motions of {records[0].duration:g} s, synthesized for the spectrum "
        f"from {periods[0]:g} to {periods[1]:.3g} s with seeds from {FIRST_SEED}; the search never saw them."
    )
    return SetAside(lambda project: suites_from(project.study, records, project.analyses.modes().first_period), note)


def _given(project: Project) -> tuple[Suite, ...]:
    study = project.study
    return suites_of(Project(study.with_values({"records": study.data["tune"]["check_records"]}), project.runner))


def _is_among(record: Record, others: Sequence[Record]) -> bool:
    """Also if it is scaled, or rounded in a file."""
    own = record.acceleration
    alike = (each.acceleration for each in others if each.dt == record.dt and len(each.acceleration) == len(own))
    return any(abs(own @ each) > _SAME_MOTION * np.linalg.norm(own) * np.linalg.norm(each) for each in alike)
