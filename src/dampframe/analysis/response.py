"""Turns raw displacements and basic forces into what an engineer reads."""

from collections.abc import Callable, Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

import numpy as np

from dampframe.analysis import member_ends
from dampframe.analysis.member_ends import AXIAL, DUCTILITY, MOMENT, RESULTS, ROTATION, SHEAR, MemberTerms, member_terms
from dampframe.analysis.member_ends import SAGGING as SAGGING
from dampframe.analysis.results import Response
from dampframe.analysis.sums import by_rows
from dampframe.basics.arrays import Array
from dampframe.mesh.elements import Part
from dampframe.mesh.model import Model
from dampframe.mesh.state import State, Steps

T = TypeVar("T")
_MemberResults = tuple[Array, ...]  # axial forces, shears, moments, rotations and ductilities


def combine(function: Callable[[list[Array]], Any], items: Sequence[T]) -> T:
    """A dataclass of arrays like the `items`, each field being `function` of theirs."""
    first: Any = items[0]
    return type(first)(**{f.name: function([getattr(item, f.name) for item in items]) for f in fields(first)})


def response(model: Model, state: State, *, origin: State | None = None, loaded: bool = True) -> Response:
    """The response in a state, or in several along the first axis.

    Floors' displacements are measured from `origin`. `loaded` tells whether the members' line loads act.
    """
    deformations = model.mesh.deformations(state.displacements)
    of_members = _member_results(member_terms(model, loaded=loaded), state.forces, deformations)
    return _response(model, state, origin, deformations, of_members)


def stretch_response(model: Model, steps: Steps, origin: State, *, members_by_step: bool) -> Response:
    """The response in a history's steps, with the members' results from compiled code. They lie `by_component`.

    Unless they are wanted `members_by_step`, those may have just two rows: the least and the greatest of all steps.
    """
    from dampframe.analysis.sums.members import fill_members, widen_members

    given = by_rows(steps.state.forces), by_rows(steps.deformations), member_terms(model, loaded=True)
    if members_by_step or model.struts.all.size or model.members.fiber.size:  # these change them, step by step
        results = np.empty((RESULTS, len(steps.time), model.member_count))
        fill_members(*given, results)
    else:
        extremes = np.full((2, RESULTS, model.member_count), [[[np.inf]], [[-np.inf]]])
        widen_members(*given, np.empty((RESULTS, 1, model.member_count)), extremes)
        results = extremes.swapaxes(0, 1).copy()
    of_ends = (results[first : first + 2].transpose(1, 2, 0) for first in (MOMENT, ROTATION, DUCTILITY))
    return _response(model, steps.state, origin, steps.deformations, (results[AXIAL], results[SHEAR], *of_ends))


def _response(
    model: Model, state: State, origin: State | None, deformations: Array, of_members: _MemberResults
) -> Response:
    mesh, members = model.mesh, model.members
    axial, shear, moments, rotations, ductility = of_members
    floors = mesh.at_floors(state.displacements) - (mesh.at_floors(origin.displacements) if origin else 0.0)
    infill_shear = model.struts.shears(state.forces) / mesh.counts[model.struts.elements[:, 0]]
    if state.fiber_sections.size:
        ductility[..., members.fiber, :] = _steel_strain_ratio(state.fiber_sections, members.outer_steel)

    frame, damper = (mesh.story_shear(state.forces, part) for part in (Part.FRAME, Part.DAMPER))
    result = Response(
        floor_displacement=floors,
        drift_ratio=np.diff(floors, prepend=0.0) / mesh.story_heights,
        story_shear=frame + damper,
        story_shear_frame=frame,
        story_shear_damper=damper,
        member_axial=axial,
        member_shear=model.struts.with_bearing(shear, infill_shear),
        member_moment=moments,
        member_rotation=rotations,
        member_ductility=ductility,
        device_force=state.forces[..., model.devices, 0] / mesh.counts[model.devices],
        device_deformation=deformations[..., model.devices, 0],
        infill_shear=infill_shear,
        infill_drift=model.struts.drifts(deformations),
        joint_distortion=model.joint_springs.distortions(deformations),
    )
    return _in_plan(result, model, state, origin) if mesh.plan else result


def _in_plan(result: Response, model: Model, state: State, origin: State | None) -> Response:
    """With what a whole building adds."""
    mesh, plan = model.mesh, model.mesh.plan
    assert plan
    movements = plan.at_floors(state.displacements) - (plan.at_floors(origin.displacements) if origin else 0.0)
    drifts = np.diff(plan.along_frames(movements), prepend=0.0) * (plan.stands / mesh.story_heights)
    frame, damper = (mesh.across.story_shear(state.forces, part) for part in (Part.FRAME, Part.DAMPER))
    return replace(
        result,
        drift_ratio=plan.worst(drifts),
        member_axial=result.member_axial * model.members.whole_axial,
        frame_drift_ratio=drifts,
        across_displacement=movements[..., 1 - plan.axis, :],
        floor_twist=plan.twists(movements),
        across_shear=frame + damper,
        across_shear_damper=damper,
    )


def _member_results(terms: MemberTerms, forces: Array, deformations: Array) -> _MemberResults:
    count = len(terms.shares)
    moments = forces[..., :count, 1:] * terms.shares[:, None]
    shears = member_ends.largest_shear(moments[..., 0] + moments[..., 1], terms.lengths, terms.load_shears)
    constants = terms.near_flexibilities.T, terms.far_flexibilities[:, None], terms.load_rotations.T
    rotations = member_ends.chord_rotation(deformations[..., :count, 1:], moments, moments[..., ::-1], *constants)
    ductilities = member_ends.ductility(rotations, terms.forward.T, terms.backward.T)
    return forces[..., :count, 0] * terms.shares, shears, moments, rotations, ductilities


def _steel_strain_ratio(sections: Array, outer_steel: Array) -> Array:
    strain, curvature = sections[..., 0], sections[..., 1]
    low, high, yield_strain = (column[:, None] for column in outer_steel.T)
    return np.maximum(np.abs(strain - low * curvature), np.abs(strain - high * curvature)) / yield_strain
