"""`minproc` without a command: serves the dashboard."""

import errno
import os
import socket
import subprocess
import sys
from typing import Any

import click

from minproc.cli import rules
from minproc.instances.samples import DASHBOARD
from minproc.studies.rule_files import VARIABLE


def open_dashboard(port: int | None, host: str, no_browser: bool, **given: Any) -> None:
    if rules.read(given):  # a bad file is refused here, before any visitor meets it
        os.environ[VARIABLE] = os.pathsep.join(str(path.absolute()) for path in rules.files(given))
    _check_address(host, port)
    command = [sys.executable, "-m", "minproc.ui.server", str(DASHBOARD / "app.py"), host, str(port or 0)]
    command.append("no-browser" if no_browser else "browser")
    if os.name == "posix":
        os.execv(sys.executable, command)
    sys.exit(subprocess.call(command))


def _check_address(host: str, port: int | None) -> None:
    if refusal := _refusal(host, 0):
        raise click.ClickException(
            f"Cannot listen on '{host}': {refusal.strerror or refusal}. "
            "Give one of this machine's addresses, or --host 0.0.0.0 for all of them."
        )
    if port and (refusal := _refusal(host, port)):
        cause = "is in use" if refusal.errno == errno.EADDRINUSE else f"cannot be used ({refusal.strerror})"
        first = port + 1 if 1024 <= port < 65000 else 8501
        free = next((other for other in range(first, first + 100) if not _refusal(host, other)), None)
        advice = f"Try --port {free}, which is free." if free else "Leave out --port to get a free one."
        raise click.ClickException(f"Port {port} {cause}. {advice}")


def _refusal(host: str, port: int) -> OSError | None:
    """Why a server could not listen there; None if it could."""
    try:
        with socket.socket(socket.AF_INET6 if ":" in host else socket.AF_INET) as probe:
            if os.name == "posix":  # as the server does, so that a port that was just left counts as free
                probe.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            probe.bind((host, port))
    except OSError as error:
        return error
    except TypeError:  # not even a name
        return OSError("no such address")
    return None
