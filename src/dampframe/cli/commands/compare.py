"""`dampframe compare`."""

from pathlib import Path
from typing import Annotated

import typer

from dampframe.basics.errors import AnalysisError
from dampframe.cli.options import EngineOption, JobsOption, JsonOption, RecordOption, SchedulerOption
from dampframe.cli.output import emit, tell
from dampframe.cli.record_options import ChannelOption, DtOption, UnitsOption, WrappedOption
from dampframe.cli.running import open_runner
from dampframe.cli.study_command import with_engine

Sources = Annotated[
    list[Path], typer.Argument(metavar="CASES...", help="Study files, or results folders of `run`.", show_default=False)
]
BareOption = Annotated[bool, typer.Option("--bare", help="Also run each study without its dampers.")]
FolderOption = Annotated[
    Path, typer.Option("--output", "-o", metavar="DIR", help="The report, tables and figures go in DIR/compare.")
]


def compare(
    cases: Sources,
    bare: BareOption = False,
    output: FolderOption = Path("compare-results"),
    records: RecordOption = None,
    dt: DtOption = None,
    units: UnitsOption = None,
    channel: ChannelOption = None,
    wrapped: WrappedOption = False,
    engine: EngineOption = None,
    jobs: JobsOption = None,
    scheduler: SchedulerOption = None,
    as_json: JsonOption = False,
) -> None:
    """Set studies or results side by side: capacity, drifts, accelerations, members, base forces and steel.

    A study is run first, and a results folder is only read.

    Example: dampframe compare rc5_retrofit.toml --bare
    """
    from contextlib import nullcontext

    from dampframe.motions.reading import ReadOptions
    from dampframe.report.command_files import write_command_files
    from dampframe.report.comparison.run import open_source, run_compare
    from dampframe.report.folder import REPORT, ResultsFolder
    from dampframe.study.loader import Study

    sources = [
        with_engine(source, engine) if isinstance(source, Study) else source for source in map(open_source, cases)
    ]
    study = next((source for source in sources if isinstance(source, Study)), None)
    with ResultsFolder(output, "compare") as folder:
        with open_runner(study, jobs=jobs, scheduler=scheduler, folder=output) if study else nullcontext() as runner:
            reading = ReadOptions(dt, units, channel, wrapped)
            result = run_compare(sources, bare=bare, runner=runner, records=records, reading=reading)
        write_command_files(folder, result, "Comparison", runner.log if runner else "", ())
    emit(result, as_json=as_json)
    tell(f"report: {folder.path / REPORT}")
    if result.failures:
        raise AnalysisError("\n".join(result.failures))


def register(app: typer.Typer) -> None:
    app.command()(compare)
