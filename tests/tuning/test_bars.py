import numpy as np

from dampframe import load_study
from dampframe.mesh.model import build_model
from dampframe.structure.assembly import assemble
from dampframe.tuning.sizes.bars import bar_groups
from dampframe.workflows.project import Project


def test_each_heavier_section_that_is_offered_is_stronger(models, runner):
    """Many thin bars weigh more than a few thick ones, but put less steel into a column's outer layer."""
    layout = Project(load_study(models / "rc10_damper_columns.toml"), runner).design.structure
    building = assemble(layout)
    groups = bar_groups(layout, building, build_model(building).members.axial_load)
    assert {"columns" in group.name for group in groups} == {True, False}
    for group in groups:
        others = [section is not group.start for section in group.sections]
        assert sum(others) == len(others) - 1 > 2
        moments = np.array([rung.capacity for rung in group.ladder.steps])
        assert (np.diff(moments[others]) > 0).all(), group.name
