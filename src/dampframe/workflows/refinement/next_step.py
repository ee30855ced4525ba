"""What to do next when a displacement-based design drifts too far in `run`."""

import math
from dataclasses import replace

from dampframe.assessment.verdict import Check
from dampframe.study.design.displacement import DisplacementDesign
from dampframe.workflows.project import Project
from dampframe.workflows.refinement.shaking import ADVISED_MOTIONS

_MOST_MARGIN = 0.5


def with_next_step(check: Check, project: Project) -> Check:
    """A failed check of the drift, with a remark on the key that deals with it. The remark promises no result."""
    table = project.study.spec.design
    if not (isinstance(table, DisplacementDesign) and check.name == "drift" and check.status == "failed"):
        return check
    if not table.refine:
        if any(member.model == "fiber" for member in project.building.members):
            return check
        remark = (
            "The paper's method makes one pass, from assumed yield drifts. Set design.refine = true to repeat it with "
            "pushovers: that gives a design within the limit, or tries changes to the study and names them."
        )
        return replace(check, remark=remark)
    if check.demand is None:
        return check
    held = next(each.demand for each in project.design.checks if each.name == "predicted_drift")
    margin = 1 - held / table.drift_limit * check.limit / check.demand
    if margin > _MOST_MARGIN:
        return check
    remark = (
        f"The design meets its own limit {'under its own motions' if table.motions else 'in the pushovers'}, but this "
        f'check asks for more. Try design.drift_margin = "{min(math.ceil(100 * margin) + 2, 50)}%", or let '
        "`dampframe tune` size the dampers for these records."
    )
    if not table.motions:
        remark += f" With design.motions = {ADVISED_MOTIONS}, the design takes its drifts from time histories."
    return replace(check, remark=remark)
