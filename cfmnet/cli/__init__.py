"""The `cfmnet` command. Each one calls `Model`, `Study` or a public function, and prints the result."""

import os
import sys
from typing import Annotated

import typer

from .. import __version__
from ..core.errors import InputError
from ..core.wording import command_line
from ..formats.files import not_written
from ..views.text import inert
from . import desk, diff, fitting, learning, models, queries, study, variability
from .progress import progress_shown

app = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
)


def _version(asked: bool) -> None:
    if asked:
        print(f"cfmnet {__version__}", flush=True)
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Human reliability analysis with Bayesian networks.

    Try: cfmnet hep critical-data-misperceived several_alarms=yes
    """


for _command in (
    models.models,
    models.show,
    models.draw,
    models.reduce,
    queries.hep,
    queries.diagnose,
    queries.advise,
    learning.elicit,
    learning.learn,
    fitting.fit,
    fitting.sacada,
    fitting.score,
    variability.variability,
    study.study,
    study.check,
    diff.diff,
    models.convert,
    desk.report,
    desk.serve,
):
    app.command(short_help=_command.__doc__)(_command)


def main(arguments: list[str] | None = None) -> None:
    """Run a command. Bad input exits with status 2 and one message on standard error."""
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="backslashreplace")
    try:
        with command_line(), progress_shown():
            app(arguments, prog_name="cfmnet")
    except InputError as error:
        print(f"Error: {inert(str(error))}", file=sys.stderr)
        sys.exit(2)
    except OSError as error:
        # Files have their own messages, so this is standard output. Python would complain again at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if isinstance(error, BrokenPipeError):  # The reader has gone, as `head` does.
            sys.exit(1)
        print(f"Error: {not_written(error.filename or 'Standard output', error)}", file=sys.stderr)
        sys.exit(2)
