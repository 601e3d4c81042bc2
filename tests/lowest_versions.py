"""Prints pip's constraints for the oldest version of each dependency that pyproject.toml allows."""

import re
import tomllib
from pathlib import Path

if __name__ == "__main__":
    project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"].values()
    for each in [*project["dependencies"], *(each for extra in extras for each in extra)]:
        if bound := re.fullmatch(r"([\w-]+)>=([\d.]+)", each):
            print(f"{bound[1]}=={bound[2]}")
