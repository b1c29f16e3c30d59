"""What holds for every command: errors without a traceback, and time limits that leave out the compiler."""

import errno
import os
import sys
from contextlib import suppress
from typing import Any

import click

from minproc.cli.shared import BAD_INPUT, complain, say_compiling
from minproc.model import InputError
from minproc.runtime import compiled


class Commands(click.Group):
    def main(self, *arguments: Any, **keywords: Any) -> Any:
        for stream in (sys.stdout, sys.stderr):
            if hasattr(stream, "reconfigure"):  # a task's name need not fit the terminal's code page
                stream.reconfigure(errors="backslashreplace")
        compiled.set_waiting(say_compiling)
        try:
            return super().main(*arguments, **keywords)
        except InputError as error:
            complain(error)
        except OSError as error:
            if error.errno not in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO):
                raise
            _cannot_write(error)
        finally:
            compiled.set_waiting(None)
        raise SystemExit(BAD_INPUT)


def _cannot_write(error: OSError) -> None:
    with suppress(OSError):
        complain(InputError(f"{error.filename or 'The output'} cannot be written: {error.strerror}."))
    with suppress(OSError):  # or Python would try again as it exits
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
