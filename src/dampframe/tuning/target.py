"""The keys that a tuning sets in its study: the records, the limits, and what a `[design]` would have said."""

from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

from dampframe.assessment.statistics import Statistic
from dampframe.basics.errors import InputError, warn
from dampframe.basics.files import path_from
from dampframe.basics.units import Kind, to_si
from dampframe.design.displacement.catalogue import PAPER_CATALOGUE, CatalogueEntry, read_catalogue
from dampframe.motions.reading import ReadOptions
from dampframe.motions.record import Record
from dampframe.study.capacity_method import capacity_method
from dampframe.study.loader import Study
from dampframe.tuning.sizes.parts import TunedPart
from dampframe.workflows.history.run import drift_limits
from dampframe.workflows.project import Project

Files = str | Path | Sequence[str | Path]


def record_keys(
    study: Study, records: Files | None, check_records: Files | None, reading: ReadOptions | None
) -> dict[str, Any]:
    options = {key: value for key, value in asdict(reading or ReadOptions()).items() if value not in (None, False)}
    if options and not (records or check_records):
        raise InputError("--dt, --units, --channel and --wrapped apply to --record; for a study's records set the keys")
    if not (records or study.spec.records):
        raise InputError("there are no records to tune for; add [[records]] to the study, or give --record FILE")
    if (records or check_records) and any(table.scale for table in study.spec.records):
        warn("records given with --record or --check-record do not take the `scale` of the study's [[records]]")
    return {
        key: [{"file": path_from(study.path.parent, file), **options} for file in _paths(files)]
        for key, files in (("records", records), ("tune.check_records", check_records))
        if files
    }


def _paths(files: Files) -> list[Path]:
    listed = [files] if isinstance(files, str | Path | Record) else list(files)
    if not all(isinstance(file, str | Path) for file in listed):
        raise InputError("records: the tuned study must name its records' files; save each Record, and give its path")
    return [Path(file).expanduser() for file in listed]


def target_keys(project: Project, drift_limit: float | str | None, statistic: Statistic | None) -> dict[str, Any]:
    """The keys that carry the target into a study without `[design]`."""
    spec, design = project.study.spec, project.study.data.get("design", {})
    keys: dict[str, Any] = {"checks.statistic": statistic} if statistic else {}
    if spec.building.basement_stories:
        raise InputError("building.basement_stories: tuning has no basements; model the stories above ground")
    own_limits = bool(spec.hazard.levels) and all(level.drift_limit for level in spec.hazard.levels)
    if drift_limit is not None:
        if own_limits:
            raise InputError("--drift-limit has no effect, since every hazard level has its own limit; change those")
        _check_drift_limit(drift_limit, spec.analysis.collapse_drift)
        keys["checks.drift_limit"] = drift_limit
    elif not (own_limits or spec.checks.drift_limit):
        limits = drift_limits(project)
        if limits is None:
            raise InputError("there is no drift limit to tune for; set checks.drift_limit, or give --drift-limit")
        keys["checks.drift_limit"] = design.get("drift_limit") or (limits[0] if len(set(limits)) == 1 else list(limits))
    if not spec.tune.eta_capacity and design.get("eta_capacity"):
        keys["tune.eta_capacity"] = design["eta_capacity"]
    if spec.design and spec.hazard.spectrum:
        without_design = spec.model_copy(update={"design": None})
        if capacity_method(spec) != capacity_method(without_design):
            keys["pushover.method"] = capacity_method(spec)[0]
    return keys


def _check_drift_limit(typed: float | str, collapse_drift: float) -> None:
    try:
        ratio = to_si(typed, Kind.RATIO, None)
    except InputError as error:
        raise InputError(f"--drift-limit: {error}") from error
    if not 0 < ratio < collapse_drift:
        raise InputError(
            f"--drift-limit: {typed} is {100 * ratio:g}%, which is not between zero and the collapse drift; "
            "write it like 0.75%, 1/133 or 0.0075"
        )


def catalogue_of(study: Study, parts: Sequence[TunedPart]) -> tuple[Sequence[CatalogueEntry], dict[str, Any]]:
    """The sizes of damper columns, if they have a catalogue, and the keys that say so in a study without `[design]`."""
    table, design = study.spec.tune, study.spec.design
    if not any(part.has_catalogue for part in parts):
        for key in sorted(table.model_fields_set & {"sizing", "catalogue"}):
            warn(f"{study.path}: tune.{key}: has no effect, since no damper column is resized")
        return (), {}
    if table.catalogue:
        return read_catalogue(table.catalogue), {}
    if (table.sizing or getattr(design, "sizing", "panel")) == "panel":
        return (), {}
    keys = {"tune.sizing": "catalogue", "tune.catalogue": study.data.get("design", {}).get("catalogue")}
    return read_catalogue(getattr(design, "catalogue", None) or PAPER_CATALOGUE), keys
