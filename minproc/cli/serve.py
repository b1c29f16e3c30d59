"""`minproc` without a command: serves the dashboard."""

import os
import subprocess
import sys
from collections.abc import Callable
from typing import Any

import click

from minproc.cli import rules
from minproc.instances.samples import DASHBOARD
from minproc.studies.rule_files import VARIABLE

_OPTIONS = (
    click.option("--port", type=click.IntRange(1, 65535), help="By default the first free port from 8501."),
    click.option(
        "--host", default="127.0.0.1", help="The address to listen on. 0.0.0.0 serves a network, with no login."
    ),
    click.option("--no-browser", is_flag=True, help="Do not open a browser."),
    rules.option,
)


def options(command: Callable[..., None]) -> Callable[..., None]:
    for option in reversed(_OPTIONS):
        command = option(command)
    return command


def open_dashboard(port: int | None, host: str, no_browser: bool, **given: Any) -> None:
    if rules.read(given):  # a bad file is refused here, before any visitor meets it
        os.environ[VARIABLE] = os.pathsep.join(str(path.absolute()) for path in rules.files(given))
    command = [sys.executable, "-m", "streamlit", "run", str(DASHBOARD / "app.py"), "--server.address", host]
    command += ["--server.port", str(port)] if port else []
    command += ["--server.headless", "true"] if no_browser else []
    # Told an address to show, Streamlit does not ask an outside service for this machine's own.
    command += ["--browser.serverAddress", "localhost" if host in ("0.0.0.0", "::") else host]
    if os.name == "posix":
        os.execv(sys.executable, command)
    sys.exit(subprocess.call(command))
