"""The `pavcheck` command: which subcommands exist, and how errors become exit codes."""

import io
import sys
from importlib import import_module
from typing import Annotated

import typer

from pavcheck.cli.output import print_error
from pavcheck.core.errors import PavcheckError
from pavcheck.parallel.interrupts import dropped_interrupts_repeated

# Each module has a function `command`, or a `typer.Typer` called `app` if it has subcommands.
COMMANDS = (
    *("check", "prove", "run", "optimum", "graph", "search", "sweep", "atlas", "experiment"),
    *("build", "verify", "axioms", "info", "convert"),
)


def _show_version(asked: bool) -> None:
    if asked:
        from importlib import metadata  # slow to load, and only this flag needs it

        print(f"pavcheck {metadata.version('pavcheck')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Check, attack and extend results on local search for Proportional Approval Voting.

    \b
    Example:
      pavcheck run example --rule best
    """


def build_app() -> typer.Typer:
    app = typer.Typer(
        callback=_root,
        add_completion=False,
        no_args_is_help=True,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in COMMANDS:
        module = import_module(f"pavcheck.cli.{name}")
        if hasattr(module, "app"):
            app.add_typer(module.app, name=name)
        else:
            app.command(name)(module.command)
    return app


def main(arguments: list[str] | None = None) -> None:
    """Always exits: 0 done, 1 a check failed, 2 bad input, 130 interrupted."""
    sys.set_int_max_str_digits(0)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with dropped_interrupts_repeated():
            build_app()(arguments, prog_name="pavcheck")
    except PavcheckError as error:
        print_error(str(error))
        sys.exit(2)
    except KeyboardInterrupt:
        sys.exit(130)
