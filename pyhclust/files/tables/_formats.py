"""Tables from particular programs, which are known by their first lines or by their header."""

import re
from collections.abc import Collection, Iterator, Sequence
from itertools import chain, islice, takewhile
from typing import NamedTuple

from pyhclust.errors import InputError
from pyhclust.files._cells import Row, Text
from pyhclust.files._grid import Grid
from pyhclust.files._header import BIOM_CORNERS
from pyhclust.messages._terms import advice
from pyhclust.messages._wording import listed, warn

_GCT = re.compile(
    r"#1\.[23][\s,;]*[\r\n](\d{1,9})([\t,;])(\d{1,9})(?:\2(\d{1,9})\2(\d{1,9}))?[\s,;]"
)
_GEO_BEGIN, _GEO_END = "!series_matrix_table_begin", "!series_matrix_table_end"
_CLUSTER_COLUMNS, _CLUSTER_ROWS = ("NAME", "GWEIGHT", "GORDER"), ("AID", "EWEIGHT", "EORDER")
_MOTHUR_SHARED = (["label", "Group", "numOtus"], ["label", "Group", "numASVs"])
_REGION = re.compile(r"#?(chr(om(osome)?)?|seqnames?) (chrom)?start (chrom)?(end|stop)", re.I)
_LINEAGES = ("taxonomy", "Taxonomy", "Taxon", "Consensus Lineage", "ConsensusLineage")
_ABOUT_CLADES = ("NCBI_tax_id", "clade_taxid", "additional_species")


class Format(NamedTuple):
    """What a format says of a table with a header. Columns go by their positions."""

    name: str
    labels: int = 0
    annotations: Sequence[int] = ()  # columns that are neither labels nor data
    annotation_rows: Sequence[str] = ()  # by their first cell
    descriptions: Sequence[str] = ()  # by name: columns that a command leaves out too
    stated_rows: int | None = None
    separator: str = "\t"
    is_by_region: bool = False  # a chromosome, a start and an end together are a row's label


def format_of_text(text: Text) -> tuple[Format, Text] | None:
    """For a table that is wrapped in other lines."""
    if gct := _GCT.match(text.whole):
        rows, mark, _, per_row, per_column = gct.groups()
        about_columns = range(4, 4 + min(int(per_column or 0), text.whole.count(mark)))
        known = Format("GCT", annotations=range(1, 1 + int(per_row or 1)), stated_rows=int(rows))
        return known._replace(separator=mark), _with_only(text, 2, about_columns)
    if text.whole.lstrip('"').startswith(("!Series_", _GEO_BEGIN)):
        marks = {line.strip('"\t\r\n'): n for n, line in text.lines() if "!series_m" in line[:10]}
        if _GEO_BEGIN not in marks or _GEO_END not in marks:
            raise InputError(
                "The file is a GEO series matrix, but is cut short. Download it again."
            )
        if marks[_GEO_END] - marks[_GEO_BEGIN] < 3:
            raise InputError(
                "This GEO series matrix has no table. Its values are in the series' supplementary "
                "files."
            )
        return Format("GEO series matrix"), _with_only(text, marks[_GEO_BEGIN], [marks[_GEO_END]])
    if text.whole.startswith(("^DATABASE", "^DATASET")):
        bounds = [n for n, line in text.lines() if line.startswith("!dataset_table_")]
        if len(bounds) != 2:
            raise InputError(
                "The file is in GEO's SOFT format, but does not hold the whole table of one "
                "DataSet. Download the series matrix instead."
            )
        return Format("GEO DataSet", annotations=[1]), _with_only(text, bounds[0], bounds[1:])
    return None


def format_of_header(grid: Grid) -> Format | None:
    names = [column.name for column in islice(grid.columns, 6)]
    if names[:3] in _MOTHUR_SHARED:
        return Format("mothur shared", labels=1, annotations=(0, 2))
    if names == ["Geneid", "Chr", "Start", "End", "Strand", "Length"]:
        return Format("featureCounts", annotations=range(1, 6))
    if _REGION.fullmatch(" ".join(names[:3])) and len(names) > 3:
        return Format("a table of regions", annotations=(1, 2), is_by_region=True)
    if names[:2] == ["Representative_Sequence", "total"] and len(names) > 2:
        return Format("mothur count table", annotations=[1])
    if names and names[0] in BIOM_CORNERS:
        return Format("BIOM", descriptions=_LINEAGES)
    if names and names[0].lstrip("#") == "clade_name":
        return Format("MetaPhlAn", descriptions=_ABOUT_CLADES)
    if names and ("GWEIGHT" in names or "EWEIGHT" in grid.columns[0].first_cells(3)):
        return _cluster_3(grid, names)
    return None


def with_levels_evened(rows: Iterator[Row], dropped: Collection[str]) -> Iterator[Row]:
    """mothur's levels differ in their number of OTUs. Give all rows that of the level in use."""
    top = list(islice(rows, 1))
    if not top or top[0].cells[:3] not in _MOTHUR_SHARED:
        return chain(top, rows)
    body = list(rows)
    widths = {row.cells[0]: len(row.cells) for row in body}
    kept = {level: width for level, width in widths.items() if level not in dropped}
    if len(kept) > 1:
        levels = f"This mothur file has each group at the levels {listed(kept)}"
        remedy = advice(
            "Leave out all levels but one with {drop_rows}.",
            "Delete all levels but one.",
        )
        if len(set(kept.values())) > 1:
            raise InputError(f"{levels}, which have different OTUs. {remedy}")
        warn(f"{levels}, and all were read. {remedy}")
    width = max(kept.values(), default=len(top[0].cells))
    return (
        row if row.cells[0] in kept else row._replace(cells=(row.cells + [""] * width)[:width])
        for row in top + body
    )


def _with_only(text: Text, skip: int, dropped: Sequence[int]) -> Text:
    return text._replace(skip=skip, dropped={*text.dropped, *dropped})


def _cluster_3(grid: Grid, names: list[str]) -> Format:
    labels = int(names[0] == "GID")  # a clustered table numbers its genes first
    after = len(list(takewhile(lambda name: name.upper() in _CLUSTER_COLUMNS, names[labels + 1 :])))
    firsts, weights = grid.columns[0].first_cells(3), set()
    if "GWEIGHT" in names:
        weights |= set(grid.columns[names.index("GWEIGHT")].cells)
    if "EWEIGHT" in firsts:
        weights |= {each.first_cells(3)[firsts.index("EWEIGHT")] for each in grid.columns[1:]}
    if any(not re.fullmatch(r"(1([.,]0*)?)?", weight) for weight in weights):
        warn("Cluster 3.0's weights, EWEIGHT and GWEIGHT, are not all 1, and were left out.")
    annotations = [*range(labels), *range(labels + 1, labels + 1 + after)]
    return Format("Cluster 3.0", labels, annotations, _CLUSTER_ROWS)
