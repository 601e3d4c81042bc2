"""Groups of options that several commands share."""

from collections.abc import Callable
from dataclasses import field, fields
from functools import wraps
from typing import Any

import click

_Command = Callable[..., None]

seed_option = click.option("--seed", type=int, metavar="N", help="Makes the result repeatable.")


def option(*flags: str, **settings: Any) -> Any:
    """A field of a dataclass, filled from a command-line option."""
    return field(metadata={"declare": lambda name: click.option(*flags, name, **settings)})


def argument(**settings: Any) -> Any:
    """A field of a dataclass, filled from a command-line argument."""
    return field(metadata={"declare": lambda name: click.argument(name, **settings)})


def option_group(name: str, group: Any) -> Callable[[_Command], _Command]:
    """Give a command the options of a dataclass, and pass them to it as one argument."""

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def gathered(**given: Any) -> None:
            values = {each.name: given.pop(each.name) for each in fields(group)}
            command(**given, **{name: group(**values)})

        declared: _Command = gathered
        for each in reversed(fields(group)):
            declared = each.metadata["declare"](each.name)(declared)
        return declared

    return decorate
