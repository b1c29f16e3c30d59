"""The `minproc` command."""

from typing import Any

import click

from minproc.cli import rules, serve
from minproc.cli.check import check
from minproc.cli.experiment import experiment
from minproc.cli.generate import generate
from minproc.cli.group import Commands
from minproc.cli.homework import homework
from minproc.cli.report import report
from minproc.cli.solve import solve
from minproc.cli.trace import trace
from minproc.cli.why import why


@click.group(
    cls=Commands,
    commands=[solve, why, check, trace, generate, experiment, report, homework],
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 100},
)
@click.option("--port", type=click.IntRange(1, 65535), help="By default the first free port from 8501.")
@click.option("--host", default="127.0.0.1", help="The address to listen on. 0.0.0.0 serves a network, with no login.")
@click.option("--no-browser", is_flag=True, help="Do not open a browser.")
@rules.option
@click.version_option(package_name="minproc")
@click.pass_context
def main(context: click.Context, **given: Any) -> None:
    """How few identical processors finish these tasks in time? Without a command, opens the dashboard."""
    if not context.invoked_subcommand:
        serve.open_dashboard(**given)
