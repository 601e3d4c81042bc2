import tempfile
import warnings
from functools import partial
from pathlib import Path

import numpy as np
import openpyxl
import pandas as pd

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, peak_bytes, race, row
from r_reference import live


def main():
    square_of_distances()
    with tempfile.TemporaryDirectory() as folder:
        memory_for_tables(Path(folder, "table.csv"))
        wide_rds(Path(folder, "wide.rds"))
        formatted_workbook(Path(folder, "plain.xlsx"), Path(folder, "formatted.xlsx"))


def square_of_distances():
    heading("Reading a 5,000 × 5,000 CSV", "`read_dist`", "`pandas.read_csv`, exact")
    square = ph.dist(gaussian(5000)).to_frame().to_numpy()
    with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        path = Path(folder, "square.csv")
        with path.open("w") as file:
            print("", *range(5000), sep=",", file=file)
            file.writelines(
                f"{i},{str(row.tolist())[1:-1].replace(' ', '')}\n" for i, row in enumerate(square)
            )
        exact = partial(pd.read_csv, path, index_col=0, float_precision="round_trip")
        ours, peer = race(partial(ph.read_dist, path), exact, rounds=3)
    row(in_seconds(ours), beside(peer, ours))


def memory_for_tables(path):
    heading(
        "Memory for a CSV table of numbers",
        "Table",
        "File",
        "Peak of `read_table`",
        "Times the file",
    )
    tables = {
        "20,000 × 50, all digits": gaussian(20_000, 50),
        "20,000 × 50, two decimals": gaussian(20_000, 50).round(2),
        "200,000 × 5, two decimals": gaussian(200_000, 5).round(2),
        "50 × 20,000, two decimals": gaussian(50, 20_000).round(2),
        "20,000 × 50, counts below 1,000": np.abs(gaussian(20_000, 50) * 200).astype(int),
    }
    for name, values in tables.items():
        pd.DataFrame(values).add_prefix("v").add_prefix("row", axis=0).to_csv(path)
        size, peak = path.stat().st_size, peak_bytes(partial(ph.read_table, path))
        row(name, in_megabytes(size), in_megabytes(peak), f"**{peak / size:.1f}**")


def wide_rds(path):
    heading("An `.rds` data frame of 20 rows", "Width", "`read_table`", "For each 10,000 columns")
    for columns in (10_000, 40_000):
        code = f"saveRDS(as.data.frame(matrix(rnorm(20 * {columns}), 20)), path)"
        live.evaluate(code, path=str(path))
        (ours,) = race(partial(ph.read_table, path), rounds=2)
        row(f"{columns:,} columns", in_seconds(ours), f"**{in_seconds(ours * 10_000 / columns)}**")


def formatted_workbook(plain, formatted):
    heading("A workbook of 3,000 × 10", "Sheet", "`read_table`", "Peak memory")
    workbook = openpyxl.Workbook()
    for cells in [list("abcdefghij"), *gaussian(3000).tolist()]:
        workbook.active.append(cells)
    workbook.save(plain)
    for line in range(1, 3002):
        workbook.active[f"XFD{line}"].number_format = "0.00"
    workbook.save(formatted)
    for name, path in {"Plain": plain, "With a format in its last column": formatted}.items():
        read = partial(ph.read_table, path)
        row(name, in_seconds(*race(read, rounds=2)), in_megabytes(peak_bytes(read)))


def in_megabytes(size):
    return f"{size / 1e6:.1f} MB"
