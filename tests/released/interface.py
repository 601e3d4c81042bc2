"""The public interface as plain data. `python -m tests.released.interface` prints it as JSON."""

import dataclasses
import inspect
import json

import click

import pyhclust as ph
from pyhclust.cli._main import commands


def parameters_of(function):
    return [
        [
            each.name,
            each.kind.name,
            "required" if each.default is each.empty else repr(each.default),
        ]
        for each in inspect.signature(function).parameters.values()
    ]


def functions():
    found = {name: getattr(ph, name) for name in ph.__all__}
    for module, each in list(found.items()):
        if inspect.ismodule(each):
            found |= {f"{module}.{name}": getattr(each, name) for name in each.__all__}
    for kind in filter(inspect.isclass, list(found.values())):
        found |= {f"{kind.__name__}.{name}": getattr(kind, name, None) for name in members_of(kind)}
    estimator = ph.HierarchicalClustering
    found |= {f"{estimator.__name__}.{name}": vars(estimator)[name] for name in ("__init__", "fit")}
    return {name: parameters_of(each) for name, each in found.items() if inspect.isfunction(each)}


def members_of(kind):
    fields = dataclasses.fields(kind) if dataclasses.is_dataclass(kind) else ()
    ours = [vars(base) for base in kind.__mro__ if base.__module__.startswith("pyhclust")]
    names = {each.name for each in fields}.union(*ours)
    return sorted(name for name in names if not name.startswith("_"))


def classes():
    """The members of each, and the public classes that `isinstance` or `except` can name it by."""
    kinds = [each for name in ph.__all__ if inspect.isclass(each := getattr(ph, name))]
    bases = [*kinds, ValueError, UserWarning]
    return {
        kind.__name__: members_of(kind) + [b.__name__ for b in bases if issubclass(kind, b)]
        for kind in kinds
    }


def options_of(command):
    found = {}
    for position, each in enumerate(command.params):
        facts = each.to_info_dict()
        default = facts["default"] if isinstance(facts["default"], str | int | float) else None
        takes = 0 if facts.get("is_flag") else each.nargs
        is_option = isinstance(each, click.Option)
        arguments_before = sum(isinstance(p, click.Argument) for p in command.params[:position])
        for flag in each.opts + each.secondary_opts if is_option else [f"#{arguments_before + 1}"]:
            found[flag] = {
                "takes": takes,
                "repeats": each.multiple,
                "required": each.required,
                "default": default or None,
                "choices": list(getattr(each.type, "choices", ())),
            }
    return found


def interface():
    found = {f"function {name}": each for name, each in functions().items()}
    found |= {f"class {name}": each for name, each in classes().items()}
    for name, command in commands.commands.items():
        found |= {f"command {name} {flag}": each for flag, each in options_of(command).items()}
    return found


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(each)}" for name, each in interface().items())
    print("{", ",\n".join(lines), "}", sep="\n")
