"""The group of commands, and what they all do about errors."""

from __future__ import annotations

import gc
import io
import os
import sys
from pkgutil import resolve_name

import click

from amrcore.errors import AmrError, ColumnError, ModelError

_COMMANDS = (
    *("serve", "parse", "generate", "align", "score", "convert", "check", "scheme", "draw", "train", "data", "engines"),
    *("worker", "backup", "restore", "manage"),
)

# As a shell reports death by SIGINT and by SIGPIPE.
_INTERRUPTED = 130
_PIPE_CLOSED = 141
# At the usual 700, a tenth of the start goes to collecting among objects that all stay.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 20_000


class _WrongCall(click.ClickException):
    exit_code = 2


class _Commands(click.Group):
    """Imports only the command that is asked for, and turns errors into messages and exit codes."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return resolve_name(f"amrweb.cli._{cmd_name}:{cmd_name}") if cmd_name in _COMMANDS else None

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except ColumnError as error:
            raise _WrongCall(f"{error} with {error.flags}" if error.flags else str(error)) from error
        except ModelError as error:
            raise _WrongCall(str(error)) from error
        except AmrError as error:
            raise click.ClickException(str(error)) from error
        except BrokenPipeError:
            _discard_output()
            ctx.exit(_PIPE_CLOSED)
        except OSError as error:
            _discard_output()
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(f"{place}{error.strerror or error}") from error
        except KeyboardInterrupt:
            click.echo("\nInterrupted.", err=True)
            ctx.exit(_INTERRUPTED)


def _discard_output() -> None:
    """Keep Python from failing again when it flushes standard output at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="amrweb", message="amrweb %(version)s")
def main() -> None:
    """Parse English to Abstract Meaning Representation, and generate English back.

    FILE may be - for standard input. The exit code is 0 when all is done, 1 when some input
    was bad and the rest was still processed, and 2 for a wrong call.
    """
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
