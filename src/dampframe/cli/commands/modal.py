"""`dampframe modal`."""

import typer

from dampframe.cli.options import JsonOption, OutputOption, StudyArgument
from dampframe.cli.stage import open_stage


def modal(study: StudyArgument, output: OutputOption = None, as_json: JsonOption = False) -> None:
    """Periods, mode shapes and effective masses, with and without the dampers.

    Example: dampframe modal rc10_damper_columns.toml
    """
    from dampframe.workflows.stages.modal import run_modal

    with open_stage("modal", study, output) as stage:
        stage.finish(run_modal(stage.study, runner=stage.runner), as_json=as_json)


def register(app: typer.Typer) -> None:
    app.command()(modal)
