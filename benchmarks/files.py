import tempfile
import warnings
from functools import partial
from pathlib import Path

import pandas as pd

import pyhclust as ph
from benchmarks.measure import gaussian, heading, in_seconds, race, row


def main():
    heading(
        "Reading a 5,000 × 5,000 CSV", "`read_dist`", "`pandas.read_csv`, exact", "Times pandas's"
    )
    square = ph.dist(gaussian(5000)).to_frame().to_numpy()
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "square.csv")
        with path.open("w") as file:
            print("", *range(5000), sep=",", file=file)
            file.writelines(
                f"{i},{str(row.tolist())[1:-1].replace(' ', '')}\n" for i, row in enumerate(square)
            )
        exact = partial(pd.read_csv, path, index_col=0, float_precision="round_trip")
        ours, peer = race(partial(ph.read_dist, path), exact, rounds=1)
    row(in_seconds(ours), in_seconds(peer), f"**{ours / peer:.1f}**")
