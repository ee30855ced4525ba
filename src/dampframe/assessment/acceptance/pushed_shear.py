"""What the pushovers say of a shear check that the histories pass."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dampframe.assessment.verdict import Check
from dampframe.basics.arrays import Array

FEWEST_RECORDS = 3  # that the codes let govern


def with_pushed_shear(check: Check, pushed: Sequence[Array], record_count: int, *, records_govern: bool) -> Check:
    """The check on the histories, which tells where a pushover exceeds a strength that they meet.

    `pushed` has each push's shears over the strengths. Too few records leave the check in doubt, unless they are meant
    to govern. Its usage then has the pushovers' ratios at those members, so that a search mends them.
    """
    if not (check.usage and pushed) or check.status == "failed":
        return check
    ratios = np.nan_to_num(pushed).max(axis=0)
    if not (count := int((ratios > 1).sum())):
        return check
    worst = int(ratios.argmax())
    in_all = f"; it overloads {count} members in all" if count > 1 else ""
    finding = (
        f"A pushover loads {check.usage.places[worst]} to {ratios[worst]:.2f} times its shear strength, where the "
        f"records give {check.usage.ratios[worst]:.2f}{in_all}."
    )
    if records_govern or record_count >= FEWEST_RECORDS:
        return check.qualified(f"{finding} The verdict rests on the records, but a shear failure is brittle.")
    doubt = (
        f"{finding} Strengthen it, or use {FEWEST_RECORDS} or more records. If these are meant to govern, set "
        "checks.records_govern = true."
    )
    usage = replace(check.usage, ratios=np.where(ratios > 1, ratios, check.usage.ratios))
    return replace(check, doubt=doubt, usage=usage)
