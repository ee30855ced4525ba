"""`dampframe check`."""

import typer

from dampframe.basics.phrases import counted
from dampframe.cli.options import FolderOption, JsonOption, StudyArgument
from dampframe.cli.output import emit, tell


def check(study: StudyArgument, output: FolderOption = None, as_json: JsonOption = False) -> None:
    """Validate a study and its records, and draw the model, without analysing it.

    Example: dampframe check rc10_damper_columns.toml
    """
    from dampframe.report.check_page import check_page
    from dampframe.report.folder import REPORT, ResultsFolder, default_folder
    from dampframe.workflows.check import check_study

    result = check_study(study)
    with ResultsFolder(output or default_folder(study), "check") as folder:
        folder.add_page(check_page(result))
        folder.commit()
    emit(result, as_json=as_json)
    count = len(result.warnings)
    found = f"it can be run, but has {counted(count, 'warning')}" if count else "no fault found"
    tell(f"{study}: {found}; the model is drawn in {folder.path / REPORT}")
    for warning in result.warnings:  # again, since the tables have pushed them off the screen
        tell(f"- {warning}")


def register(app: typer.Typer) -> None:
    app.command()(check)
