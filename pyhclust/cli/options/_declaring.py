"""Groups of options that several commands share."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import field, fields
from functools import wraps
from typing import Any

import click

from pyhclust.cli._help import OUTPUT, Option
from pyhclust.messages._wording import warn

_Command = Callable[..., None]

REPEATABLE = "Start the random numbers from this seed, so that the result can be repeated."
seed_option = click.option("--seed", type=int, metavar="N", help=REPEATABLE)
stand_option = click.option(
    "--stand",
    is_flag=True,
    help="Standardise each column by its mean absolute deviation, as R's stand = TRUE does.",
)


def method_option(
    default: str | None, methods: Iterable[str], verb: str = "Join", **settings: Any
) -> Callable[[_Command], _Command]:
    settings |= {"default": default} if default else {"required": True}
    text = f"{verb} clusters by this method: {', '.join(methods)}."
    return click.option("--method", metavar="NAME", help=text, **settings)


def show_option(*, has_default: bool = True, **meanings: str) -> Callable[[_Command], _Command]:
    """Each choice with what it prints. The first is the default."""
    *others, last = meanings.values()
    return click.option(
        "--show",
        cls=Option,
        heading=OUTPUT,
        type=click.Choice(list(meanings)),
        default=next(iter(meanings)) if has_default else None,
        help=f"Print {', '.join(others)}, or {last}.",
    )


def is_given(name: str) -> bool:
    """Whether the user typed the option, even if with its default value."""
    source = click.get_current_context().get_parameter_source(name)
    return source is click.core.ParameterSource.COMMANDLINE


def ignored(*names: str | None, since: str) -> None:
    """Warn of each of these options that the user typed, because here it has no effect."""
    context = click.get_current_context()
    for each in context.command.params:
        if each.name in names and is_given(str(each.name)):
            is_negated = each.secondary_opts and not context.params[str(each.name)]
            warn(
                f"{(each.secondary_opts if is_negated else each.opts)[0]} was ignored, since "
                f"{since}."
            )


def ignore_check_of_squaring(option: str, linkage: str) -> None:
    if not any(each.startswith(linkage) for each in ("ward.D2", "centroid", "median")):
        ignored(option, since="only Ward's, the centroid and the median linkage check squaring")


def option(*flags: str, **settings: Any) -> Any:
    """A field of a dataclass, filled from an option. Help lists it under the class's `HEADING`.

    Without `flags`, the field `row_k` is the option --row-k.
    """

    def declare(name: str, heading: str | None) -> Any:
        spelt = flags or [f"--{name.replace('_', '-')}"]
        return click.option(*spelt, name, cls=Option, **{"heading": heading} | settings)

    return field(metadata={"declare": declare})


def flag(help: str) -> Any:
    return option(is_flag=True, help=help)


def shared(declaration: Callable[[_Command], _Command]) -> Any:
    """A field of a dataclass, filled from an option that other commands declare too."""
    return field(metadata={"declare": lambda *_: declaration})


def argument(**settings: Any) -> Any:
    """A field of a dataclass, filled from a command-line argument."""
    return field(metadata={"declare": lambda name, _: click.argument(name, **settings)})


def option_group(name: str, group: Any) -> Callable[[_Command], _Command]:
    """Give a command the options of a dataclass, and pass them to it as one argument."""

    def decorate(command: _Command) -> _Command:
        @wraps(command)
        def gathered(**given: Any) -> None:
            values = {each.name: given.pop(each.name) for each in fields(group)}
            command(**given, **{name: group(**values)})

        declared: _Command = gathered
        for each in reversed(fields(group)):
            owner = next(
                base for base in group.__mro__ if each.name in inspect.get_annotations(base)
            )
            declared = each.metadata["declare"](each.name, getattr(owner, "HEADING", None))(
                declared
            )
        return declared

    return decorate
