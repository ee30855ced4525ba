"""A model and its histories as a script for OpenSeesPy alone, with the commands that dampframe itself would give."""

import json
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, pairwise
from typing import Any

import jinja2
import numpy as np

from dampframe.analysis.history import HistoryJob
from dampframe.exchange.comments import WIDTH, comment
from dampframe.mesh.damping import DampingCoefficients
from dampframe.mesh.model import Model
from dampframe.opensees import loading, solving
from dampframe.opensees.builder import gravity_commands, model_commands
from dampframe.opensees.commands import COMMENT, HEADING, Command, CommandList

_INDENT = "    "
_MODES = 3
_VALUES_A_LINE = 5


class _Code(str):
    """Python that is written as it stands. Never users' text."""


def script_text(
    title: str,
    model: Model,
    damping: DampingCoefficients,
    jobs: Sequence[tuple[str, HistoryJob]],
    *,
    collapse_drift: float,
    notes: Sequence[str],
) -> str:
    """`jobs` are the histories, each with its hazard level."""
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader("dampframe.exchange"),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters |= {"comment": comment, "literal": _literal, "calls": _calls}
    mesh = model.mesh
    masses = int(np.count_nonzero(mesh.mass))
    usual: tuple[Command, ...] = ((_Code("stepper.use(stepper.ladder[0])"),),)
    return environment.get_template("script.py.jinja").render(
        title=title,
        notes=notes,
        story_heights=mesh.story_heights.tolist(),
        drifts=_drift_terms(model),
        collapse_drift=collapse_drift,
        libraries=loading.BUNDLED_LIBRARIES,
        model=model_commands(model),
        ladder=_ladder(banded=bool(jobs) and solving.is_banded(model, damping), secant=solving.has_secants(model)),
        deepest=solving.DEEPEST_SUBDIVISION,
        subdivisions=solving.SUBDIVISIONS,
        gravity=gravity_commands(model),
        gravity_force=solving.gravity_force(model),
        gravity_steps=solving.GRAVITY_STEPS,
        static_analysis=solving.analysis_commands("Static", usual, ("LoadControl", 0.0)),
        transient_analysis=solving.analysis_commands("Transient", usual, solving.NEWMARK),
        damping=solving.damping_commands(model, damping),
        shaking=list(_shaking(model)),
        linear_struts=_linear_struts(model),
        has_fibers=bool(len(model.members.fiber)),
        modes=min(_MODES, masses),
        eigen_solver="-genBandArpack" if masses > 2 * _MODES else "-fullGenLapack",  # ARPACK needs spare masses
        records=[_record(level, job) for level, job in jobs],
    )


def _drift_terms(model: Model) -> list[list[list[tuple[int, float]]]]:
    """For each story, and each frame that stands in it: the nodes and the factors whose sum is its drift."""
    plan = model.mesh.plan
    if plan is None:
        return [[[(above, 1.0), (below, -1.0)]] for below, above in pairwise(model.mesh.floor_tags.tolist())]

    def sway(frame: int, floor: int, sign: float) -> list[tuple[int, float]]:
        terms = zip(plan.tags[:, floor].tolist(), plan.sway_factors[frame, :, floor - 1].tolist(), strict=True)
        return [(node, sign * factor) for node, factor in terms if floor and factor]

    return [
        [sway(frame, story, 1.0) + sway(frame, story - 1, -1.0) for frame in np.flatnonzero(stands).tolist()]
        for story, stands in enumerate(plan.stands.T, 1)
    ]


def _shaking(model: Model) -> Iterator[Command]:
    """The commands of the ground's motion, with the script's variables for its step and its components."""
    if model.mesh.plan:
        commands = solving.two_way_shaking_commands(model, 0.0, np.zeros((0, 2)))
    else:
        commands = solving.shaking_commands(0.0, np.zeros(0))
    components = count()
    for command in commands:
        if command[0] == "timeSeries":
            yield (*command[:4], _Code("time_step"), "-values", _Code(f"*components[{next(components)}]"))
        elif command[0] != HEADING:
            yield command


def _linear_struts(model: Model) -> list[Command]:
    """The commands that put an elastic truss in the place of each strut, as the modes take it."""
    commands = CommandList()
    for index in model.struts.all.tolist():
        strut, material = model.springs[index - model.member_count], 100 * len(model.names) + index
        commands.add("remove", "element", index + 1)
        commands.add("uniaxialMaterial", "Elastic", material, strut.stiffness[0, 0] * strut.length)
        commands.add("element", "Truss", index + 1, *model.numbering.tags[list(strut.nodes)], 1.0, material)
    return commands.commands


def _ladder(*, banded: bool, secant: bool) -> list[list[Command]]:
    """The solver's ladder, with what grows with the driving force written as a product."""
    ladders = (solving.ladder(force, banded=banded, secant=secant) for force in (1.0, 2.0))
    return [
        [
            tuple(one if one == two else _Code(f"{one!r} * force") for one, two in zip(*commands, strict=True))
            for commands in zip(*strategies, strict=True)
        ]
        for strategies in zip(*ladders, strict=True)
    ]


def _record(level: str, job: HistoryJob) -> dict[str, Any]:
    ground = job.excitation.ground
    texts = []
    for component in ground.reshape(len(ground), -1).T:
        values = [repr(value) for value in np.trim_zeros(component, "b").tolist()]
        firsts = range(0, len(values), _VALUES_A_LINE)
        texts.append("\n".join(" ".join(values[first : first + _VALUES_A_LINE]) for first in firsts))
    return {
        "name": job.record,
        "level": level,
        "time_step": float(job.excitation.time_step),
        "samples": len(ground),
        "force": solving.driving_force(job.model, ground),
        "components": texts,
    }


def _literal(value: Any) -> str:
    if isinstance(value, _Code):
        return value
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False) if value.isprintable() else repr(value)
    if isinstance(value, list | tuple):
        return "[" + ", ".join(map(_literal, value)) + "]"
    return repr(value)


def _calls(commands: Iterable[Command]) -> str:
    """The body of a function."""
    lines: list[str] = []
    for name, *arguments in commands:
        if name == HEADING:
            if lines:
                lines.append("")
            lines.append(comment(f"---- {arguments[0]} ----", _INDENT))
        elif name == COMMENT:
            lines.append(comment(str(arguments[0]), _INDENT))
        elif isinstance(name, _Code):
            lines.append(_INDENT + name)
        else:
            lines.append(f"{_INDENT}ops.{name}(")
            for number, text in enumerate(map(_literal, arguments)):
                separator = ", " if number else ""
                if len(lines[-1]) + len(text) > WIDTH - 3:
                    lines[-1] += separator.rstrip()
                    lines.append(2 * _INDENT + text)
                else:
                    lines[-1] += separator + text
            lines[-1] += ")"
    return "\n".join(lines)
