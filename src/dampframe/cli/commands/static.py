"""`dampframe static`."""

import typer

from dampframe.cli.options import JsonOption, OutputOption, StudyArgument
from dampframe.cli.stage import open_stage


def static(study: StudyArgument, output: OutputOption = None, as_json: JsonOption = False) -> None:
    """Linear analyses with member forces: the forces of [static], and the spectrum by SRSS and CQC.

    Example: dampframe static rc10_damper_columns.toml
    """
    from dampframe.workflows.stages.static import run_static

    with open_stage("static", study, output) as stage:
        stage.finish(run_static(stage.study, runner=stage.runner), as_json=as_json)


def register(app: typer.Typer) -> None:
    app.command()(static)
