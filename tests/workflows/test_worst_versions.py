"""One check from those of a building's versions."""

from dampframe.assessment.verdict import Check
from dampframe.basics.units import Kind
from dampframe.workflows.full_run.result import Chapter
from dampframe.workflows.full_run.worst_versions import Version, worst_of


def version(words, mean, largest):
    check = Check("drift", "Drift", mean, 0.01, Kind.RATIO, largest=largest)
    return Version(words or "Expected", [Chapter("limits", "Limits", checks=(check,))], words)


def test_the_worst_run_may_be_of_another_version_than_the_worst_mean():
    versions = [version("", 0.005, 0.007), version("lower", 0.006, 0.008), version("upper", 0.0055, 0.0096)]
    (check,) = worst_of(versions, Chapter("bounds", "Bounds"), "Bounds")[0].checks
    assert (check.demand, check.largest) == (0.006, 0.0096)
