"""Member ends that the model keeps from yielding, against the moment at which they would.

The frame's RC and steel columns are not among them: `columns` checks their moment together with their axial force.
"""

from dataclasses import replace

import numpy as np

from dampframe.analysis.results import Response
from dampframe.assessment.coverage.entries import Gap
from dampframe.assessment.histories.element_demands import end_names, yielding_ends
from dampframe.assessment.loadings import Loading, Loadings, peak_of
from dampframe.assessment.verdict import Check
from dampframe.basics.arrays import Array
from dampframe.structure.building import Building
from dampframe.structure.frame import Member, MemberEnd
from dampframe.structure.sections import GeneralSection, RcSection, SteelSection
from dampframe.structure.strengths import least_yield_moment

_LABEL = "Non-hinge ends, moment over yield moment"


def end_strength_check(
    building: Building, gravity: Response, loadings: Loadings, leaves_bars_open: bool, confidence_factor: float = 1.0
) -> tuple[list[Check], list[Gap]]:
    """The check `non_hinge_ends`, if there are such ends, and those that it cannot judge.

    A method that `leaves_bars_open` has yet to choose those of the RC beam ends at its dampers (Mukoyama et al.,
    step 7). Such an end is no failure while it has no bars of its own.
    """
    names, members = end_names(building), building.members
    ends = [(member, end) for member in members for end in member.ends]
    loads = zip(members, -gravity.member_axial, strict=True)
    strengths = np.array([least_yield_moment(member.at_end(side), load) for member, load in loads for side in (0, 1)])
    strengths /= [1.0 if member.supports else confidence_factor for member, _ in ends]
    is_rigid = np.isnan(yielding_ends(building)).ravel() & [_bends(member, end) for member, end in ends]

    def ratios_in(loading: Loading) -> Array:
        moments = np.abs(peak_of(loading).member_moment).ravel()
        ratios = np.divide(moments, strengths, out=np.full(len(ends), np.inf), where=strengths != 0)
        return np.where(is_rigid, ratios, np.nan)

    largest = np.max([ratios_in(loading) for loading in loadings.all], axis=0)
    is_open = [leaves_bars_open and awaits_bars(member, end) for member, end in ends]
    lacks_bars = is_rigid & ~(largest <= 1) & is_open  # also where the ratio is not known
    gaps = []
    if lacks_bars.any():
        worst = int(np.argmax(np.where(lacks_bars, np.nan_to_num(largest), -1.0)))
        size = f", up to {largest[worst]:.2f} times their own yield moment" if np.isfinite(largest[worst]) else ""
        reason = f"their ends at dampers need `damper_bars` for the moments under 'Strength demands'{size}"
        gaps.append(Gap("bending", {ends[index][0].name for index in np.flatnonzero(lacks_bars)}, reason))
    is_rigid &= ~lacks_bars
    unknown = {ends[index][0].name for index in np.flatnonzero(is_rigid & np.isnan(strengths))}
    known = {ends[index][0].name for index in np.flatnonzero(is_rigid & np.isfinite(strengths))}
    if not known:
        return [], gaps
    check = loadings.check("non_hinge_ends", _LABEL, names, ratios_in, {"bending": known - unknown})
    if check.is_unbounded:
        check = replace(check, basis=f"gravity alone is too much for {check.where}")
    elif check.status == "failed":
        check = replace(check, remark=_advice(check.where, *ends[names.index(check.where)]))
    return [check], gaps


def _bends(member: Member, end: MemberEnd) -> bool:
    has_own_check = member.role == "column" and not member.supports and not isinstance(member.section, GeneralSection)
    return not (end.released or has_own_check)


def awaits_bars(member: Member, end: MemberEnd) -> bool:
    """Whether it is an RC end at a device, without `damper_bars`."""
    return end.at_device and isinstance(member.section, RcSection) and not end.section


def _advice(name: str, member: Member, end: MemberEnd) -> str:
    if isinstance(member.section, RcSection):
        remedy = "Give it `damper_bars`" if end.at_device else "Give it more bars"
    else:
        remedy = "Give it a heavier section" if isinstance(member.section, SteelSection) else "Make it stronger"
    hinge = "" if end.at_device or member.supports else ", or let it yield with `hinges` and `model`"
    return f"The end at {name} would yield, and the model keeps it from that. {remedy}{hinge}."
