"""Made-up tables with everyday cells, and the text that R, pandas and spreadsheets make of them."""

import csv
import io
from functools import partial

import numpy as np
import pandas as pd

# Each makes one kind of text from three small numbers.
TEXTS = {
    "word": "site{}x{}y{}",
    "spaces": "Pond {} {} north{}",
    "hours": "S{}{} {}h",
    "probe": "{}0{}7_s{}_at",
    "digest": "{}f3a{}c9e{}",
    "commas": "traps {}, {}, {} lost",
    "list": "{},{},{}x",
    "surname": "Reed{}, A{}{}.",
    "lineage": "Bacteria;Alpha{};Aus{}{}",
    "spaced lineage": "k__B{}; p__{}; c__{}",
    "bars": "gi|{}{}|ref{}",
    "quotes": 'say "{}" and "{}", {}',
    "inches": '{}{}{} pipe 5"',
    "apostrophe": "O'Neil {}-{}-{}",
    "date": "202{}-0{}-1{}",
    "dotted date": "1{}.0{}.202{}",
    "timestamp": "2020-01-0{} 1{}:3{}",
    "time": "1{}:{}{}",
    "position": "4{}.28 -8{}.7{}",
    "two lines": "lost {}, {}\nreset {}",
}


def texts(random, count):
    """All different, and of one kind or of several."""
    kinds = random.choice(list(TEXTS.values()), count if random.rand() < 0.3 else 1)
    digits = 1 + np.transpose(np.unravel_index(random.choice(729, count, replace=False), (9,) * 3))
    return [kind.format(*each) for kind, each in zip(np.resize(kinds, count), digits, strict=True)]


def _column(random, rows, text_share):
    if random.rand() < text_share:
        return random.choice(texts(random, random.randint(2, 6)), rows).astype(object)
    values = random.gamma(1, 10.0 ** random.randint(4), rows).round(random.choice([0, 1, 2, 6]))
    return np.where((random.rand(rows) < 0.05) & (np.arange(rows) > 1), np.nan, values)


def table(random, text_share):
    rows, width = random.randint(3, 12), random.randint(1, 6)
    columns = {name: _column(random, rows, text_share) for name in texts(random, width)}
    return pd.DataFrame(columns, texts(random, rows))


def square(random):
    labels = texts(random, random.randint(3, 9))
    lower = np.tril(random.uniform(1, 30, (len(labels),) * 2).round(random.choice([0, 2, 6])), -1)
    return pd.DataFrame(lower + lower.T, labels, labels)


def as_r_writes(x, sep, decimal=".", escape='""', corner=('""',)):
    def cell(value):
        if isinstance(value, str):
            return '"' + value.replace('"', escape) + '"'
        return "NA" if np.isnan(value) else f"{value:.15g}".replace(".", decimal)

    rows = [[*corner, *map(cell, x.columns)], *(map(cell, row) for row in x.itertuples())]
    return "".join(sep.join(row) + "\n" for row in rows)


def as_a_spreadsheet_writes(x, sep, decimal="."):
    def cell(value):
        if isinstance(value, str):
            return value
        return "" if np.isnan(value) else f"{value:.15g}".replace(".", decimal)

    writer = csv.writer(text := io.StringIO(), delimiter=sep)
    writer.writerows([["sample", *x.columns], *(map(cell, row) for row in x.itertuples())])
    return "\ufeff" + text.getvalue()


R_WRITERS = {
    "write.csv(x, path)": partial(as_r_writes, sep=","),
    "write.csv2(x, path)": partial(as_r_writes, sep=";", decimal=","),
    "write.table(x, path)": partial(as_r_writes, sep=" ", escape='\\"', corner=()),
    'write.table(x, path, sep = "\\t")': partial(as_r_writes, sep="\t", escape='\\"', corner=()),
}
WRITERS = R_WRITERS | {
    "pandas": lambda x: x.to_csv(lineterminator="\n"),
    "pandas with tabs": lambda x: x.to_csv(sep="\t", index_label="name", lineterminator="\n"),
    "spreadsheet": partial(as_a_spreadsheet_writes, sep=","),
    "spreadsheet with tabs": partial(as_a_spreadsheet_writes, sep="\t"),
    "spreadsheet with semicolons": partial(as_a_spreadsheet_writes, sep=";", decimal=","),
}
