"""Assembles the commands, and turns errors and warnings into messages and exit codes."""

import atexit
import gc
import importlib
import inspect
import io
import pkgutil
import sys
import traceback
import warnings
from collections.abc import Sequence
from typing import Annotated, Any

import typer
from typer.models import CommandInfo

from dampframe import __version__
from dampframe.basics.errors import DampframeError, DampframeWarning
from dampframe.cli import commands
from dampframe.cli.output import tell

_COLLECTION_THRESHOLDS = (100_000, 5, 2)
_FIRST = ("init", "check", "run", "design", "modal", "static", "pushover", "history")


def _print_version(asked: bool) -> None:
    if asked:
        print(f"dampframe {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[bool, typer.Option("--version", callback=_print_version, help="Print the version.")] = False,
    debug: Annotated[bool, typer.Option("--debug", help="Show the traceback of an error.")] = False,
) -> None:
    """Size hysteretic dampers, model the frame in OpenSees, analyse it and report.

    Exit codes: 0 done, 1 an analysis failed, 2 bad input, 3 a check failed under --strict.
    """


def build_app() -> typer.Typer:
    """The application with every module of `commands` registered."""
    app = typer.Typer(
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_options)
    for module in pkgutil.iter_modules(commands.__path__):
        importlib.import_module(f"{commands.__name__}.{module.name}").register(app)
    app.registered_commands.sort(key=_place)
    for command in app.registered_commands:  # or the list of commands cuts each summary short
        command.short_help = " ".join((inspect.getdoc(command.callback) or "").partition("\n\n")[0].split())
    return app


def _place(command: CommandInfo) -> tuple[int, str]:
    """The commands of a first study in the order of use, and then the others by the alphabet."""
    name = str(command.name or getattr(command.callback, "__name__", ""))
    return (*_FIRST, name).index(name), name


def main(arguments: Sequence[str] | None = None) -> None:
    """Run the command line. `--debug` may stand anywhere in it."""
    if (
        arguments is None
    ):  # the process is ours; looking for garbage among the imported objects takes a fifth of a start
        gc.set_threshold(*_COLLECTION_THRESHOLDS)
        atexit.register(gc.freeze)
    words = list(sys.argv[1:] if arguments is None else arguments)
    debug = "--debug" in words
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    shown: set[str] = set()

    def show_warning(message: Warning | str, category: type[Warning], *_: Any, **__: Any) -> None:
        if (debug or issubclass(category, DampframeWarning)) and str(message) not in shown:
            shown.add(str(message))
            tell(f"warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", DampframeWarning)
        warnings.showwarning = show_warning
        try:
            words = [word for word in words if word != "--debug"]
            app = build_app()
            asked = [command for command in app.registered_commands if [_place(command)[1]] == words[:1]]
            app.registered_commands = asked or app.registered_commands  # each takes time to prepare
            app(words, prog_name="dampframe")
        except Exception as error:
            if debug:
                traceback.print_exc()
            tell(f"error: {_explain(error)}")
            sys.exit(error.exit_code if isinstance(error, DampframeError) else 1)


def _explain(error: Exception) -> str:
    if isinstance(error, DampframeError):
        return str(error)
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}" if error.filename else error.strerror
    return f"dampframe has a fault ({type(error).__name__}: {error}); run again with --debug and report what it prints"
