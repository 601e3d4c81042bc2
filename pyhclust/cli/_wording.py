"""The library's messages name Python arguments. On the command line they name the options."""

import re

import click

# The options whose arguments have another name in Python.
_ARGUMENTS = {
    "--up-to": ("k_max",),
    "--gap": ("b",),
    "-k": ("centers",),
    "--height": ("h", "cut_height"),
    "--method": ("method_hclust",),
    "--metric": ("method_dist",),
    "--use": ("use_cor",),
}
# A user's own text is always in quotes. A plain word, such as "seed", is an argument only before
# "must", while a name with an underscore is one wherever it stands.
_QUOTED = r"""(?<!\w)'[^']*'|"[^"]*\""""
_ARGUMENT = r"(?<![\w./\\-])(?:[a-z]+(?:_[a-z]+)+(?![\w/\\(-]|\.\w)|[a-z]+(?= must ))"
_NAME = re.compile(f"{_QUOTED}|{_ARGUMENT}")


def with_options_named(message: str, command: click.Command | None) -> str:
    flags: dict[str, str] = {}
    for each in command.params if command else ():
        if isinstance(each, click.Option):
            flag = each.opts[0]
            flags |= dict.fromkeys(
                [flag.lstrip("-").replace("-", "_"), *_ARGUMENTS.get(flag, ())], flag
            )
    return _NAME.sub(lambda found: flags.get(found[0], found[0]), message)
