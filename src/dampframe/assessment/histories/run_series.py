"""What is read from one run's time series: an element by its name, the members' forces, and floor spectra."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from dampframe.analysis.member_series import MemberSeries
from dampframe.analysis.results import Series
from dampframe.assessment.members.diagrams import FORCES, Force, along_members
from dampframe.basics.arrays import Array
from dampframe.basics.errors import InputError, suggestion
from dampframe.basics.tables import Column, Table
from dampframe.basics.units import Kind
from dampframe.motions.record import Record
from dampframe.motions.spectra import elastic_spectra

FLOOR_PERIODS = np.geomspace(0.04, 4.0, 61)
_ENDS = np.array([0.0, 1.0])


def kept_members(series: Series) -> MemberSeries:
    if series.members is None:
        raise InputError(
            "this run has no series of members: they are kept for the governing runs of a frame; "
            'name its record in analysis.member_series, or set that to "all", and run again'
        )
    return series.members


def element_series(series: Series, devices: Sequence[str], name: str) -> Table:
    """A device's or a member end's history. `devices` are the names of all devices."""
    columns = [Column("Time", series.time, Kind.TIME)]
    if name in devices:
        index = list(devices).index(name)
        columns.append(Column("Deformation", series.device_deformation[:, index], Kind.LENGTH))
        return Table("series", name, [*columns, Column("Force", series.device_force[:, index], Kind.FORCE)])
    ends = series.members.ends if series.members else ()
    if name not in ends:
        if not series.members and name.rpartition(", ")[2] in ("left", "right", "bottom", "top", "start", "end"):
            kept_members(series)
        raise InputError(f"there is no device or member end '{name}'; {suggestion(name, [*devices, *ends])}")
    members = kept_members(series)
    member, side = divmod(ends.index(name), 2)
    chosen = slice(member, member + 1)
    sign = 1 if side else -1  # from counter-clockwise to the sign of the diagrams
    columns.append(Column("Rotation", sign * members.member_rotation[:, member, side], Kind.ROTATION))
    for force, (heading, kind) in FORCES.items():
        columns.append(Column(heading, diagram(members, force, _ENDS, members_at=chosen)[:, 0, side], kind))
    return Table(
        "series", name, [*columns, Column("Ductility", members.member_ductility[:, member, side], Kind.NUMBER)]
    )


def diagram(
    members: MemberSeries, force: Force, at: Array, steps: slice = slice(None), members_at: slice = slice(None)
) -> Array:
    """(step, member, place) at the shares `at` of each member's clear length."""
    axial, moments = members.member_axial[steps, members_at], members.member_moment[steps, members_at]
    return along_members(force, axial, moments, members.length[members_at], members.line_load[members_at], at)


def envelope(members: MemberSeries, force: Force, at: Array) -> tuple[Array, Array]:
    """The least and the greatest of `diagram` over time, each (member, place)."""
    places = (diagram(members, force, at[place : place + 1])[..., 0] for place in range(len(at)))
    least, greatest = np.array([(series.min(axis=0), series.max(axis=0)) for series in places]).transpose(1, 2, 0)
    return least, greatest


def step_at(series: Series, time: float) -> slice:
    """The step nearest to a time."""
    if not 0 <= time <= series.time[-1] + 1e-9:
        raise InputError(f"the run lasts from 0 to {series.time[-1]:.4g} s, and has no time {time:g} s")
    step = int(np.argmin(np.abs(series.time - time)))
    return slice(step, step + 1)


def force_table(series: Series, time: float | None = None) -> Table:
    """The forces at all member ends at a time, or else their envelope."""
    members = kept_members(series)
    columns = [Column("Member end", members.ends)]
    for force, (heading, kind) in FORCES.items():
        if time is None:
            least, greatest = envelope(members, force, _ENDS)
            columns.append(Column(f"Least {heading.lower()}", least.ravel(), kind))
            columns.append(Column(f"Greatest {heading.lower()}", greatest.ravel(), kind))
        else:
            columns.append(Column(heading, diagram(members, force, _ENDS, step_at(series, time)).ravel(), kind))
    note = (
        "For one frame, gravity included, at the faces of the rigid zones. A positive moment puts a beam's bottom or a "
        "column's right face in tension. Axial force is positive in tension."
    )
    if time is None:
        return Table("force_envelopes", "Envelopes of the members' forces", columns, note)
    return Table("forces", f"The members' forces at {time:g} s", columns, note)


def floor_spectra(series: Series, periods: ArrayLike | None = None, damping: float = 0.05, axis: str = "x") -> Table:
    """The pseudo-acceleration of a light oscillator on the ground and on each floor.

    Those of a whole building are at the mass centres, along the `axis` of its series.
    """
    periods = FLOOR_PERIODS if periods is None else np.array(periods, dtype=float, ndmin=1)
    step = float(np.diff(series.time).max())  # substeps are shorter
    times = step * np.arange(round(series.time[-1] / step) + 1)
    columns = [Column("Period", periods, Kind.TIME)]
    for floor, values in enumerate([series.ground_acceleration, *series.floor_acceleration.T]):
        spectra = elastic_spectra(Record("floor", step, np.interp(times, series.time, values)), periods, damping)
        columns.append(Column(f"Floor {floor}" if floor else "Ground", spectra.psa, Kind.ACCELERATION))
    along = f", along {axis} at the mass centres" if series.across_ground.size else ""
    return Table("floor_spectra", f"Floor response spectra at {100 * damping:g}% damping{along}", columns)
