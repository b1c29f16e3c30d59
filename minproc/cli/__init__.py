"""The `minproc` command."""

import sys
from typing import Any

import click

from minproc.cli import serve
from minproc.cli.check import check
from minproc.cli.experiment import experiment
from minproc.cli.generate import generate
from minproc.cli.homework import homework
from minproc.cli.report import report
from minproc.cli.shared import BAD_INPUT, complain
from minproc.cli.solve import solve
from minproc.cli.trace import trace
from minproc.cli.why import why
from minproc.model import InputError


class _Commands(click.Group):
    def invoke(self, context: click.Context) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):  # a task's name need not fit the terminal's code page
                stream.reconfigure(errors="backslashreplace")
        try:
            return super().invoke(context)
        except InputError as error:
            complain(error)
            context.exit(BAD_INPUT)


@click.group(
    cls=_Commands,
    commands=[solve, why, check, trace, generate, experiment, report, homework],
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 100},
)
@serve.options
@click.version_option(package_name="minproc")
@click.pass_context
def main(context: click.Context, **given: Any) -> None:
    """How few identical processors finish these tasks in time? Without a command, opens the dashboard."""
    if not context.invoked_subcommand:
        serve.open_dashboard(**given)
