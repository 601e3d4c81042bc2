"""The entry point: it runs a command, and turns each problem into one line."""

import io
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from pkgutil import iter_modules
from typing import NoReturn

import click

from pyhclust.cli import commands as _commands
from pyhclust.cli._help import Commands
from pyhclust.cli._terms import CommandTerms
from pyhclust.errors import InputError, InputWarning, LongRunWarning
from pyhclust.messages._terms import in_terms

_MODULES = [
    import_module(f"{_commands.__name__}.{each.name}") for each in iter_modules(_commands.__path__)
]
_COMMANDS = [
    each for module in _MODULES for each in vars(module).values() if isinstance(each, click.Command)
]


@click.group(
    cls=Commands, commands=_COMMANDS, context_settings={"help_option_names": ["-h", "--help"]}
)
@click.version_option(package_name="pyhclust")
def commands() -> None:
    """Cluster the rows of a table as R does, with R's very trees and groups.

    Each command reads a table or a distance matrix, and prints its result as CSV. For the options
    of a command, run it with --help, as in: pyhclust hclust --help

    \b
    Example:
      pyhclust dataset USArrests | pyhclust hclust - --method ward.D2 --scale -k 4
    """


def main(arguments: list[str] | None = None) -> None:
    if sys.stdout is None:
        _fail("Cannot write to standard output, because it is closed.", 1)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Whatever the locale no label is lost, and Windows changes no line break inside one.
        sys.stdout.reconfigure(encoding="utf-8", newline="\n")
    held: list[str] = []  # so that a run that fails says only why

    def show(warning: Warning | str, category: type[Warning], *_: object) -> None:
        if issubclass(category, LongRunWarning):
            _say("warning", str(warning))
        else:
            held.append(str(warning))

    with warnings.catch_warnings(), in_terms(CommandTerms()):
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show  # type: ignore[assignment]
        try:
            # On Windows, click would take the ? of `--na ?` for a pattern of file names.
            commands.main(arguments, "pyhclust", standalone_mode=False, windows_expand_args=False)
            sys.stdout.flush()
        except click.exceptions.NoArgsIsHelpError as error:
            error.show()
            sys.exit(error.exit_code)
        except click.ClickException as error:
            _fail(error.format_message(), error.exit_code)
        except (InputError, ImportError) as error:
            _fail(str(error), 1)
        except OSError as error:  # a file that was named has been turned into an InputError
            _abandon_output()
            if isinstance(error, BrokenPipeError):  # as when `head` has seen enough
                sys.exit(1)
            _fail(f"Cannot write to {error.filename or 'standard output'}: {error.strerror}.", 1)
        except MemoryError:
            _fail("Out of memory.", 1)
        except click.Abort as abort:
            if isinstance(abort.__cause__, EOFError):  # click takes any for the end of a prompt
                raise abort.__cause__ from None
            _fail("Interrupted.", 130)
    for text in dict.fromkeys(held):
        _say("warning", text)


def _abandon_output() -> None:
    """Or Python would try again as it exits, and print a second error."""
    with suppress(OSError):
        sys.stdout.close()


def _fail(message: str, status: int) -> NoReturn:
    _say("error", message)
    sys.exit(status)


def _say(kind: str, message: str) -> None:
    click.echo(f"pyhclust: {kind}: {' '.join(message.splitlines())}", err=True)
