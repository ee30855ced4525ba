"""What the model of a whole building assumes, in sentences."""

from collections.abc import Iterator

from dampframe.basics.phrases import counted
from dampframe.structure.building import Building
from dampframe.structure.lone_columns import lone_columns
from dampframe.structure.shared_columns import shared_columns


def plan_notes(building: Building) -> Iterator[str]:
    """None for a plane study."""
    if not building.is_whole:
        return
    plan = building.floors.plan
    yield (
        "The frames are plane, and stand in plan on floors that move along x and y and twist. They have no stiffness "
        "out of their planes. "
        + (
            "Of the members' torsion, the columns' alone counts, and stays elastic."
            if any(plan.column_torsion)
            else "The members' torsion is left out."
        )
    )
    if angle := building.axis_angle:
        yield f"In all results, x and y are the building's own axes: the plan's, turned by {angle:g} degrees."
    missing = [words for words, given in (("centre", plan.mass_centres), ("inertia", plan.inertias)) if not given]
    if missing and any(building.floors.masses):
        yield f"Each floor's mass has the {' and '.join(missing)} of an even slab over the convex hull of its frames."
    if any(joint.mass[0] for frame in building.frames for joint in frame.joints):
        yield "The horizontal masses of joints and members move with the nearest floor, in both directions."
    if plan.accidental_eccentricity:
        yield (
            f"Each floor's mass is moved by {100 * plan.accidental_eccentricity:g}% of the floor's extent toward "
            f"{shift_in_words(plan.shift)}. Only the verdict of `run` takes in the other three positions."
        )
    else:
        yield "There is no accidental eccentricity; building.accidental_eccentricity adds one."
    yield from _columns(building)


def shift_in_words(shift: tuple[int, int]) -> str:
    """Like "+x, -y"."""
    return ", ".join(f"{'+' if sign > 0 else '-'}{axis}" for sign, axis in zip(shift, "xy", strict=True))


def _columns(building: Building) -> Iterator[str]:
    groups = shared_columns(building)
    if groups:
        yield (
            f"Frames share {counted(len(groups), 'column')}, counted by story. Such a column has its area "
            "once, carries the loads of all its frames, and shows its whole axial force in each. Its hinges yield "
            "apart in the two planes, each at its full strength, so the model overstates it where both yield at once."
        )
    if alone := len(lone_columns(building)):
        yield (
            f"Columns and walls that stand in one frame alone ({alone}, counted by story) do not resist a sway across "
            "it. `run` sets that sway against what they surely take."
        )
