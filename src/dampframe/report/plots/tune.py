"""Figures of a design before and after tuning, and the tuning's report."""

from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes

from dampframe.assessment.suite import peak_drift
from dampframe.basics.units import Kind
from dampframe.report.page import Bullets, Page, PageSection, Picture, VerdictBox
from dampframe.report.style import (
    FAINT,
    LIMIT,
    axis_label,
    fill_style,
    legend,
    line_style,
    literal,
    new_figure,
    shown,
    story_axis,
)
from dampframe.tuning import TuneResult
from dampframe.tuning.trial import TuningTrial


def _legend_above(ax: Axes) -> None:
    legend(ax, loc="lower center", bbox_to_anchor=(0.5, 1.0), ncols=2, frameon=False)


def plot_tuned_drifts(result: TuneResult, ax: Axes, level: str | None = None) -> None:
    """The peak drifts before and after against their limits, at a hazard level: by default the first."""
    suite, units = result.after.history.level(level), result.units
    index = result.after.history.levels.index(suite)
    stories = story_axis(ax, len(result.after.strength))
    for number, response in enumerate(suite.responses if len(suite.histories) > 1 else ()):
        label = None if number else "after, single records"
        ax.plot(shown(peak_drift(response), Kind.RATIO, units), stories, label=label, **FAINT)
    trials = {"before": result.before, "after": result.after}
    trials |= {"after, records set aside": result.checked[1]} if result.checked else {}
    for number, (label, trial) in enumerate(trials.items()):
        if (drifts := trial.drifts[index]) is not None:
            ax.plot(shown(drifts, Kind.RATIO, units), stories, label=label, **line_style(number, markers=True))
    limits = shown(suite.drift_limits or (), Kind.RATIO, units)
    ax.plot(limits.repeat(2), np.column_stack([stories - 0.5, stories + 0.5]).ravel(), label="limit", **LIMIT)
    ax.set_xlabel(axis_label(literal(suite.titled("Peak story drift")), Kind.RATIO, units))
    ax.set_xlim(left=0)
    _legend_above(ax)


def plot_tuned_strengths(result: TuneResult, ax: Axes) -> None:
    """Each story's damper strength before and after, with the force of any viscous dampers that were tuned."""
    stories = story_axis(ax, len(result.after.strength))
    for number, (label, trial) in enumerate({"before": result.before, "after": result.after}.items()):
        strengths = shown(trial.strength + trial.viscous, Kind.FORCE, result.units)
        ax.barh(stories + 0.2 - 0.4 * number, strengths, 0.38, label=label, **fill_style(number))
    name = "Dampers' strength" if result.before.viscous.any() else "Dampers' yield strength"
    ax.set_xlabel(axis_label(name, Kind.FORCE, result.units))
    ax.locator_params(axis="x", nbins=5)
    _legend_above(ax)


def plot_tuned_beam_ends(result: TuneResult, ax: Axes) -> None:
    """Each floor's largest moment at beam ends that meet a damper, over all runs, before and after."""
    floors = story_axis(ax, len(result.after.strength), "Floor")
    for number, (label, trial) in enumerate({"before": result.before, "after": result.after}.items()):
        moments = shown(_beam_end_moments(trial), Kind.MOMENT, result.units)
        ax.plot(moments, floors, label=label, **line_style(number, markers=True))
    ax.set_xlabel(axis_label("Beam moment at dampers", Kind.MOMENT, result.units))
    ax.set_xlim(left=0)
    _legend_above(ax)


def _beam_end_moments(trial: TuningTrial) -> list[float]:
    building = trial.history.building
    moments = [np.nan] * (building.stories + 1)
    for peak in (response.peak for suite in trial.history.levels for response in suite.responses):
        for member, pair in zip(building.members, peak.member_moment, strict=True):
            for end, moment in zip(member.ends, pair, strict=True):
                if member.role == "beam" and member.supports is None and end.at_device:
                    moments[member.story] = np.fmax(moments[member.story], moment)
    return moments[1:]


def _drift_pictures(result: TuneResult) -> Iterator[Picture]:
    for number, suite in enumerate(result.after.history.levels, 1):
        figure, axes = new_figure(1, 2, height=4.2)
        plot_tuned_drifts(result, axes[0], suite.level)
        plot_tuned_strengths(result, axes[1])
        caption = f"{suite.titled('Peak drifts')} ({suite.basis}), and the dampers that give them."
        yield Picture("drifts" if number == 1 else f"drifts_{number}", caption, figure)


def _beam_end_pictures(result: TuneResult) -> Iterator[Picture]:
    if np.isfinite([_beam_end_moments(trial) for trial in (result.before, result.after)]).any():
        figure, (ax,) = new_figure(width=4.5)
        plot_tuned_beam_ends(result, ax)
        yield Picture("beam_ends", "The largest moment of any run at beam ends that meet a damper.", figure)


def tune_page(result: TuneResult, title: str) -> Page:
    """The verdict, and the design before and after."""
    sections = [
        PageSection("Verdict", [VerdictBox(result.outcome, result.headline, result.findings()), *result.checks()]),
        PageSection("Drifts", [*_drift_pictures(result), *result.drifts()]),
        PageSection("Dampers", result.dampers()),
        PageSection("Demands on the frame", [*result.frame_demands(), *_beam_end_pictures(result), *result.details()]),
        PageSection("The search", result.search_tables()),
        PageSection("Assumptions", [Bullets(result.notes())]),
    ]
    return Page(title, result.units, sections, "The dampers, resized until the full model meets the target")
