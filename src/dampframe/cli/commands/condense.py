"""`dampframe condense`."""

import typer

from dampframe.cli.options import JsonOption, OutputOption, StudyArgument
from dampframe.cli.stage import open_stage


def condense(study: StudyArgument, output: OutputOption = None, as_json: JsonOption = False) -> None:
    """The bare frame as a shear building: story stiffness, yield strength and yield drift.

    Example: dampframe condense rc10_damper_columns.toml
    """
    from dampframe.workflows.stages.condense import run_condense

    with open_stage("condense", study, output) as stage:
        stage.finish(run_condense(stage.study, runner=stage.runner), as_json=as_json)


def register(app: typer.Typer) -> None:
    app.command()(condense)
