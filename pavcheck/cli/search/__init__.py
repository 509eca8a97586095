"""`pavcheck search`."""

import typer

from pavcheck.cli.search import gadget, gain, path, ratio, threshold

app = typer.Typer(
    no_args_is_help=True,
    help="""Search for extremal elections.

    \b
    Example:
      pavcheck search path -m 4 -k 2 -n 3
    """,
)
app.command("path")(path.command)
app.command("gain")(gain.command)
app.command("gadget")(gadget.command)
app.command("ratio")(ratio.command)
app.command("threshold")(threshold.command)
