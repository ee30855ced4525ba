"""Draws the manual's figures into docs/images: all of them, or those named, as in `python tools/figures.py imk`."""

import io
import sys
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
from PIL import Image

import dampframe
from dampframe import report
from dampframe.assessment.acceptance import arakawa, asce41
from dampframe.assessment.acceptance.rc_end import rc_end
from dampframe.compiled.paths import forces_along
from dampframe.report import style
from dampframe.structure import laws
from dampframe.structure.interaction import interaction
from dampframe.structure.sections import BarLayer, Hoops, RcSection

ROOT = Path(__file__).parents[1]
FIGURES = {}
runner = dampframe.Runner(jobs=1, cache=ROOT / "build/figures")


def figure(draw):
    FIGURES[draw.__name__] = draw
    return draw


def row(*titles, height=3.3, width=8.6):
    """A figure, and an axes for each title."""
    made, axes = style.new_figure(1, len(titles), width=width, height=height)
    for ax, title in zip(axes, titles, strict=True):
        ax.set_title(title, fontsize=9)
    return made, axes


def example(name, engine="compiled"):
    return dampframe.load_study(ROOT / f"models/{name}.toml").with_values({"analysis.engine": engine})


def shaken(name, engine="compiled"):
    return dampframe.run_history(example(name, engine), runner=runner)


@cache
def run(name):
    return dampframe.run_study(example(name), runner=runner)


def cycles(*amplitudes):
    """A path that goes once to each side at each amplitude."""
    turns = [0, *(sign * each for each in amplitudes for sign in (1, -1)), 0]
    return np.interp(np.linspace(0, len(turns) - 1, 200 * (len(turns) - 1) + 1), range(len(turns)), turns)


def loop(ax, law, path, scale=1, **line):
    ax.plot(scale * path, forces_along(law, path), **{"color": style.BLUE, "linewidth": 1} | line)


@figure
def rc10():
    result = run("rc10")
    made, (frame, drifts, damper) = row("", "", "", width=9.6, height=3.7)
    report.plot_frame(result, frame, result.building.frames[-1].name)
    report.plot_drifts(result.history, drifts)
    report.plot_loop(result.history, damper)
    return made


@figure
def rc10_drifts():
    made, (ax,) = row("", width=6.5, height=3.8)
    report.plot_drift_check(run("rc10"), ax)
    return made


@figure
def displacement():
    made, (ax,) = row("", width=6.5, height=3.8)
    report.plot_capacity(dampframe.run_pushover(example("rc10_as_published"), runner=runner), ax)
    return made


@figure
def distributions():
    result = dampframe.run_optimize(ROOT / "models/waffle6.toml", runner=runner)
    made, (exact, ratios) = row("", "", height=3.6)
    report.plot_exact_distributions(result, exact)
    report.plot_distribution_ratios(result, ratios)
    return made


@figure
def three_designs():
    made, axes = row("Strength", "Motion", "Stiffness", height=2.8)
    for ax in axes:
        report.plot_drifts(shaken(f"tokyay_{ax.get_title().lower()}"), ax)
    widest = max(ax.get_xlim()[1] for ax in axes)
    for ax in axes:
        ax.set_xlim(0, widest)
        ax.get_legend().remove()
    return made


@figure
def energy_terms():
    made, (ax,) = row("", width=7.5)
    report.plot_energy(shaken("ebf15"), ax)
    return made


@figure
def capacity_spectrum():
    result = dampframe.run_pushover(example("rc10_as_published"), runner=runner)
    made, (construction, methods) = style.new_figure(2, 1, width=7.2, height=6.2)
    report.plot_construction(result, construction, "n2")
    report.plot_methods(result, methods)
    return made


@cache
def before_and_after():
    return dampframe.run_compare([example("rc4_as_built"), example("rc4_retrofit")], runner=runner)


@figure
def retrofit():
    made, axes = row("", "", "", height=3.1)
    for ax, demand in zip(axes, ("peak_drift_ratio", "peak_floor_acceleration", "peak_story_shear"), strict=True):
        report.plot_compared_profile(before_and_after(), ax, demand)
        ax.get_legend().remove()
    made.legend(*axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, fontsize=8, frameon=False)
    return made


@figure
def retrofit_capacity():
    made, (ax,) = row("", width=6.5)
    report.plot_compared_capacity(before_and_after(), ax)
    return made


@figure
def hinge_loops():
    concrete = laws.Degrading(1 / 0.3, 0.35, (1, 1), 0.3, 0.001)
    shown = {
        "RC hinge, default": concrete,
        'RC hinge, "takeda"': replace(concrete, takeda=True, unloading_exponent=0.4),
        "Steel hinge": laws.Bilinear(1, 1, 0.02),
    }
    made, axes = row(*shown, height=2.8)
    for ax, law in zip(axes, shown.values(), strict=True):
        loop(ax, law, cycles(0.7, 2, 3, 4))
        ax.set(xlabel="Rotation / yield rotation", ylabel="M / My", ylim=(-1.25, 1.25))
    return made


@figure
def device_loops():
    shown = {
        "steel02": laws.Smooth(1, 1),
        "saturating": laws.Saturating(1, 1, 1.45),
        "combined": laws.Combined(1, 1),
        "wen": laws.Wen(1, 1),
    }
    made, axes = row(*shown, height=2.6)
    for ax, law in zip(axes, shown.values(), strict=True):
        loop(ax, law, cycles(2, 4, 6, 8))
        ax.set(xlabel="Ductility", ylim=(-1.6, 1.6))
    axes[0].set_ylabel("Force / yield strength")
    return made


@figure
def imk():
    side = laws.Backbone(1, 1.15, 0.025, 0.12, 0.4, 0.2)
    steel = laws.Deteriorating(1 / 0.006, (side, side), False, 1.2, 1.2, 1.2)
    concrete = laws.Deteriorating(1 / 0.006, (replace(side, residual_ratio=0.01),) * 2, True, 1.2, 1.2, np.inf)
    made, axes = row("Steel: bilinear loops", "RC: peak-oriented loops")
    for ax, law in zip(axes, (steel, concrete), strict=True):
        loop(ax, law, np.linspace(0, 0.12, 600), color=style.BLACK, linestyle="--", label="Pushed once")
        loop(ax, law, cycles(0.01, 0.02, 0.03, 0.04, 0.05, 0.06), label="Cycled")
        ax.set(xlabel="Rotation [rad]", ylabel="M / My")
        style.legend(ax, loc="lower right")
    return made


@figure
def strut():
    made, (ax,) = row("", width=5.5, height=2.8)
    law = laws.Strut(0.8 / 0.18, 0.8, (0.46, 1.0), (1.88, 0.1))
    path = cycles(0.3, 0.7, 1.2, 2.2)
    ax.plot(path, forces_along(law, path) - forces_along(law, -path), color=style.BLUE, linewidth=1)
    ax.set(xlabel="Drift of the wall [%]", ylabel="Force / strength")
    return made


@figure
def column_strength():
    """A column of 400 x 400 mm, with eight bars of 20 mm and hoops of 8 mm at 200 mm."""
    bar, load = np.pi * 0.01**2, 600e3
    layers = tuple(BarLayer(offset, count * bar, 0.02) for offset, count in ((0.16, 3), (0, 2), (-0.16, 3)))
    section = RcSection("C", 0.4, 0.4, 20e6, 400e6, 0.04, layers)
    made, (bending, shear) = row("Axial force and moment", "Shear strength under 600 kN")
    curve = interaction(section)
    bending.plot(curve.positive / 1e3, curve.compressions / 1e3, **style.line_style(0), label="The section's strength")
    hinge = curve.moment(load) / 1e3
    bending.plot([hinge] * 2, [-600, 1800], **style.line_style(1), label="A hinge keeps that under gravity")
    bending.plot(hinge, load / 1e3, "o", color=style.VERMILION)
    bending.set(xlabel="Moment [kN m]", ylabel="Compression [kN]", xlim=(0, None))
    style.legend(bending, loc="upper right")

    end = rc_end(section, Hoops("", np.pi * 0.004**2, 2, 0.2, 0.2, 400e6), 1.5, 1, is_beam=False)
    ductility = np.linspace(0, 8, 81)
    rules = {
        "ASCE 41": asce41.column_shear_strength(end, load, ductility),
        "Arakawa, minimum": np.full_like(ductility, arakawa.shear_strength(end, load)),
        "Shear at the bending strength": np.full_like(ductility, 1e3 * hinge / 1.5),
    }
    for index, (label, strength) in enumerate(rules.items()):
        shear.plot(ductility, strength / 1e3, **style.line_style(index), label=label)
    shear.set(xlabel="Ductility", ylabel="Shear [kN]", ylim=(0, 220))
    style.legend(shear, loc="lower left")
    return made


@figure
def engines():
    made, (ax,) = row("", height=2.8)
    record = ROOT / "records/japan_soil2_1.at2"
    for index, (engine, label) in enumerate({"opensees": "OpenSees", "compiled": "Compiled"}.items()):
        result = dampframe.run_history(example("sac3_brb", engine), records=[record], runner=runner)
        series = result.run().series()
        line = style.line_style(index, linewidth=(2.2, 1)[index], color=(style.SKY, style.BLACK)[index])
        ax.plot(series.time, 1e3 * series.floor_displacement[:, -1], **line, label=label)
    ax.set(xlabel="Time [s]", ylabel="Roof displacement [mm]", xlim=(0, 20))
    style.legend(ax)
    return made


def save(made, name):
    """With a palette, which makes the file about a third as large."""
    stream = io.BytesIO()
    made.savefig(stream, format="png", dpi=130)
    image = Image.open(stream).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    image.save(ROOT / f"docs/images/{name.replace('_', '-')}.png", optimize=True)


if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(FIGURES):
        sys.exit(f"there is no figure {min(unknown)}; choose from {', '.join(FIGURES)}")
    with runner:
        for name in sys.argv[1:] or FIGURES:
            save(FIGURES[name](), name)
