"""The report of a run: the verdict first, then all that a checker needs to follow it."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from dampframe.assessment.confidence.influences import influences
from dampframe.assessment.coverage.entries import coverage_table
from dampframe.assessment.members.diagrams import FORCES
from dampframe.assessment.suite import SuiteResponse
from dampframe.basics.phrases import at_level
from dampframe.basics.tables import Column, Table
from dampframe.report import style
from dampframe.report.check_page import model_pictures, numbered, shortened
from dampframe.report.page import Block, Bullets, Listing, Page, PageSection, Picture, VerdictBox
from dampframe.report.plots import history as history_plots
from dampframe.report.plots.forces import plot_floor_spectra, plot_forces
from dampframe.report.plots.frames import HasBuilding, frame_figures
from dampframe.report.plots.motions import plot_spectrum
from dampframe.report.plots.pushover import modal_pictures, pushover_pictures
from dampframe.report.plots.step_seven import step_seven_pictures
from dampframe.workflows.full_run.result import Chapter, RunResult, design_tables
from dampframe.workflows.history.result import HistoryResult
from dampframe.workflows.records.spectrum import run_spectrum

_LOOPS = 6


def run_page(result: RunResult, of_histories: Sequence[Picture] | None = None, earlier: Page | None = None) -> Page:
    """The page that `write_results` saves as report.html. `of_histories` are its `history_pictures`, if they exist.

    An `earlier` page, of the same result without its check of the engines, lends the sections that cannot show that.
    """
    made = {section.heading: section for section in earlier.sections} if earlier else {}

    def unchanged(heading: str, blocks: Callable[[], Iterable[Block]]) -> PageSection:
        return made.get(heading) or PageSection(heading, list(blocks()))

    sections = [
        PageSection("Verdict", list(_verdict(result))),
        unchanged("Inputs", lambda: [*result.inputs, *model_pictures(result), *_spectra_pictures(result)]),
        PageSection("Assumptions", list(_assumptions(result))),
        PageSection("Design" if result.design.steps else "Dampers", design_tables(result)),
        unchanged("Modes", lambda: [*result.modal.layout(), *modal_pictures(result.modal)]),
        unchanged("Pushover", lambda: _pushover(result)),
        PageSection("Histories", [*_histories(result.history, of_histories), *_in_files(list(result.series_tables))]),
        *(PageSection(chapter.heading, list(_chapter(result, chapter))) for chapter in result.chapters),
        PageSection("Record of the run", _provenance(result)),
    ]
    study = result.provenance.study["file"]
    return Page(result.title, result.units, sections, f"Study {study}; units {result.units.name}.")


def history_page(result: HistoryResult, title: str) -> Page:
    """The histories alone."""
    endings = Bullets([*result.failures, *result.collapses], "Runs that did not reach their end")
    sections = [
        PageSection("Histories", [endings, *_histories(result)]),
        PageSection("Assumptions", [Bullets(result.notes())]),
    ]
    return Page(title, result.units, sections, "The histories only: nothing has been checked.")


def _assumptions(result: RunResult) -> Iterator[Block]:
    """Those that move this result most, and then the others by their stage."""
    ranked = influences(result.building, result.history.levels, result.modal.modes.first_period, result.notes())
    if ranked:
        yield "First come those that move this result most, ranked by the share of the response that rests on them."
    yield from (Bullets(each.notes, each.reason) for each in ranked)
    shown = {note for each in ranked for note in each.notes}
    for heading, notes in result.notes_by_stage().items():
        yield Bullets([note for note in notes if note not in shown], heading)


def _chapter(result: RunResult, chapter: Chapter) -> Iterator[Block]:
    if chapter.key == "demands":
        yield from step_seven_pictures(result)
    yield from chapter.tables
    yield from _in_files(list(chapter.details))


def _verdict(result: RunResult) -> Iterator[Block]:
    verdict = result.verdict
    yield VerdictBox(verdict.outcome, verdict.headline, verdict.findings(result.units))
    yield coverage_table(verdict.coverage)
    yield Bullets(verdict.unchecked, "Not checked")
    yield from filter(None, [verdict.failing_table()])
    yield verdict.table()
    yield Bullets(shortened(result.failures), "Analyses that gave no answer")
    yield Bullets(shortened(result.warnings), "Warnings")
    for suffix, suite in numbered(result.history.levels):
        if suite.responses or (result.pushover and result.pushover.spectra):
            figure, (ax,) = style.new_figure(width=6.0, height=_profile_height(result))
            history_plots.plot_drift_check(result, ax, suite.level)
            title = suite.titled("Peak story drifts" + " of the worst frame" * result.building.is_whole)
            yield Picture(f"drift_check{suffix}", f"{title}: predicted, computed and allowed.", figure)


def _profile_height(result: HasBuilding) -> float:
    return float(np.clip(1.9 + 0.11 * result.building.stories, 2.4, 4.8))


def _spectra_pictures(result: RunResult) -> Iterator[Picture]:
    for suffix, suite in numbered(result.suites):
        if suite.spectrum and suite.records:
            figure, (ax,) = style.new_figure(height=3.2)
            plot_spectrum(replace(run_spectrum(list(suite.records)), units=result.units, target=suite.spectrum), ax)
            at = at_level(suite.level)
            yield Picture(
                f"spectra{suffix}", f"The records' spectra at 5% damping against the design spectrum{at}.", figure
            )


def _hinge_pictures(result: HasBuilding, ductility: np.ndarray, name: str, when: str) -> Iterator[Picture]:
    if not np.any(ductility):
        return
    count = int((ductility >= 1).sum())
    caption = f"Member ends that have yielded {when}: {count or 'none'}."
    for suffix, figure in numbered(frame_figures(result, ductility)):
        yield Picture(f"{name}{suffix}", caption, figure)


def _pushover(result: RunResult) -> Iterator[Block]:
    if result.pushover is None:
        yield "The pushover gave no result; see the verdict."
        return
    yield from pushover_pictures(result.pushover)
    yield from result.pushover.layout()
    model = next(iter(result.pushover.models.values()))
    if model.variant != "bare":
        peak = model.peak_at()
        ductility = peak.response.member_ductility if peak else model.pushover.response.member_ductility[-1]
        when = f"{'at the predicted peak' if peak else 'at the end'} of the pushover '{model.title}'"
        yield from _hinge_pictures(result, ductility, "hinges_pushover", when)
    yield from _in_files(result.pushover.details())


def _histories(result: HistoryResult, pictures: Sequence[Picture] | None = None) -> list[Block]:
    if not result.runs:
        return ["The study has no records, so no history was run."]
    pictures = history_pictures(result) if pictures is None else pictures
    return [*pictures, *result.layout(), *_in_files(result.details())]


def history_pictures(result: HistoryResult) -> list[Picture]:
    """Time series are shown for each level's run of the largest drift."""
    levels = ((suffix, suite) for suffix, suite in numbered(result.levels) if suite.responses)
    return [picture for suffix, suite in levels for picture in _level_pictures(result, suite, suffix)]


def _level_pictures(result: HistoryResult, suite: SuiteResponse, suffix: str) -> Iterator[Picture]:
    level, building, shown = suite.level, result.building, suite.for_display
    height = _profile_height(result) + 0.3
    basis = f"{at_level(level)} ({shown.basis if shown else 'the runs that ended ok'})"

    figure, (left, right) = style.new_figure(1, 2, height=height)
    history_plots.plot_drifts(result, left, level)
    history_plots.plot_story_demand(result, right, "residual_drift_ratio", level)
    worst = " of the worst frame" * building.is_whole
    yield Picture(f"drifts{suffix}", f"Peak and residual story drifts{worst}{basis}.", figure)

    if building.is_whole and shown:
        figure, (ax,) = style.new_figure(width=6.0, height=height)
        history_plots.plot_frame_drifts(result, ax, level)
        yield Picture(f"frame_drifts{suffix}", f"Peak story drifts of the frames that drift most{basis}.", figure)

    demands = ["peak_story_shear", *["peak_story_shear_y"] * building.is_whole, "peak_floor_acceleration"]
    figure, axes = style.new_figure(*((2, 2) if building.is_whole else (1, 3)), height=height * (1 + building.is_whole))
    for ax, demand in zip(axes, demands, strict=False):
        history_plots.plot_story_demand(result, ax, demand, level)
    history_plots.plot_story_energy(result, axes[-1], level)
    caption = f"Peak story shear, peak absolute floor acceleration{worst} and dissipated energy{basis}."
    yield Picture(f"stories{suffix}", caption, figure)

    if shown and building.members:
        ductility = np.asarray(shown.value(lambda response: response.peak.member_ductility))
        yield from _hinge_pictures(result, ductility, f"hinges{suffix}", f"in the histories{basis}")

    run = result.run(level=level)
    if run.store is None or run.history.response is None:
        return
    under = f"under {run.title}" + (", the run of the largest drift" if len(suite.responses) > 1 else "")
    figure, (top, bottom) = style.new_figure(2, 1, height=4.6)
    history_plots.plot_energy(result, top, level=level)
    history_plots.plot_drift_history(result, bottom, level=level)
    yield Picture(f"energy{suffix}", f"Energy and drift over time {under}.", figure)

    figure, (ax,) = style.new_figure(height=3.0)
    plot_floor_spectra(result, ax, level=level)
    along = ", along x at the mass centres," * building.is_whole
    yield Picture(f"floor_spectra{suffix}", f"Floor response spectra at 5% damping{along} {under}.", figure)

    if run.has_members:
        frame = max(building.frames, key=lambda each: (bool(each.members), len(each.devices))).name
        figure, axes = style.new_figure(1, 3, height=height)
        for ax, force in zip(axes, FORCES, strict=True):
            plot_forces(result, ax, force, frame, level=level)
        which = f"frame {frame}" if building.is_whole else "one frame"
        caption = f"Envelopes of {which}'s forces {under}. Blue is positive; moments lie on the side in tension."
        yield Picture(f"forces{suffix}", caption, figure)

    if devices := _devices_to_show(result, run.history.response.device_energy):
        columns = 2 if len(devices) == 4 else min(3, len(devices))
        rows = -(-len(devices) // columns)
        figure, axes = style.new_figure(rows, columns, width=min(7.0, 3.2 * columns), height=2.4 * rows)
        for ax, device in zip(axes, devices, strict=False):
            history_plots.plot_loop(result, ax, device, level=level)
        for ax in axes[len(devices) :]:
            ax.remove()
        which = "" if len(devices) == len(building.devices) else " In each story shown, the one that dissipates most."
        yield Picture(f"loops{suffix}", f"Loops of the devices {under}.{which}", figure)


def _devices_to_show(result: HistoryResult, energies: np.ndarray) -> list[str]:
    """The busiest device of each story; in a tall building, of stories spread over its height."""
    devices = result.building.devices
    by_story = {devices[index].story: devices[index].name for index in np.argsort(energies, kind="stable")}
    names = [by_story[story] for story in sorted(by_story)]
    return [names[round(place)] for place in np.linspace(0, len(names) - 1, min(_LOOPS, len(names)))]


def _in_files(tables: list[Table]) -> list[Block]:
    items = [f"tables/{table.name}.csv: {table.title}" for table in tables]
    return [Bullets(items, "Further tables in the results folder")] if items else []


def _provenance(result: RunResult) -> list[Block]:
    record = result.provenance
    files = {record.study["file"]: record.study["sha256"], **record.files}
    versions = ", ".join(f"{name} {version}" for name, version in record.versions.items() if version)
    table = Table("input_files", "Input files", [Column("File", list(files)), Column("SHA-256", list(files.values()))])
    return [f"Versions: {versions}.", table, "The study, as it was run:", Listing(record.study_text)]
