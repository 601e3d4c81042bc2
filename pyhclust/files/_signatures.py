"""Formats that are known by their first bytes, and the way out for those that are not read."""

import io
import re
import zipfile

from pyhclust.errors import InputError
from pyhclust.messages._terms import Remedy

_AS_CSV = "Export it as CSV from the program that wrote it."

# Each has its signature, its name and the way out.
_BINARY = [
    (
        rb"\x89HDF\r\n",
        "an HDF5 file, such as AnnData's .h5ad, a loom or a BIOM table",
        "For AnnData, run anndata.read_h5ad(path).to_df().to_csv('table.csv') in Python; for BIOM, "
        "run biom convert --to-tsv.",
    ),
    (
        rb"\x28\xb5\x2f\xfd",
        "compressed with zstd",
        "Unpack it with zstd -d, or in R save it again with saveRDS(x, path, compress = 'gzip').",
    ),
    (rb"RD[ABX][23]\r?\n", "an R workspace", "In R, load it, and save one object with saveRDS."),
    (rb"\xd0\xcf\x11\xe0", "an old Excel workbook, or an encrypted one", "Save it as xlsx or CSV."),
    (rb"\x93NUMPY", "a NumPy array", "In Python, load it with numpy.load, and pass the array."),
    (
        rb"\x80[\x02-\x05]",
        "a Python pickle",
        "If you trust it, load it with pandas.read_pickle, and pass what it holds.",
    ),
    (rb".{257}ustar[ \0]", "a tar archive", "Unpack it, and name one file."),
    (rb"7z\xbc\xaf|Rar!\x1a", "a 7-Zip or RAR archive", "Unpack it, and name one file."),
    (rb"\$FL[23]@", "an SPSS data file", _AS_CSV),
    (rb"<stata_dta>", "a Stata data file", _AS_CSV),
    (rb"\0{12}\xc2\xea\x81\x60", "a SAS data file", _AS_CSV),
    (rb"MATLAB \d\.\d MAT-file", "a MATLAB file", _AS_CSV),
    (rb"SQLite format 3\0", "an SQLite database", _AS_CSV),
    (rb"%PDF-|\x89PNG|\xff\xd8\xff", "a PDF or a picture", "Name the file of the data behind it."),
]
_TEXT = [
    (
        r"%%MatrixMarket",
        "a Matrix Market file",
        "In Python, load it with scipy.io.mmread(path).toarray(), and pass the array.",
    ),
    (
        r'\s*+\{.*?"format"\s*:\s*"Biological Observation Matrix',
        "a BIOM table",
        "Convert it with: biom convert -i FILE -o table.tsv --to-tsv",
    ),
    (
        r"#Compressed Format|(#[^\n]*\n)*Representative_Sequence\ttotal[^\n]*\n\S+\t\d+\t\d+,\d",
        "mothur's compressed count table",
        "In mothur, count.seqs(count=FILE, compress=f) writes it in full.",
    ),
    (
        r"\s*<(\?xml|!DOCTYPE|html|table|phyloxml|nexml)\b",
        "XML or a web page",
        "If it should be a download, fetch the raw file. Otherwise export it as CSV or Newick.",
    ),
    (
        r">[^\n]*\n[A-Za-z*-]{20,}\s|CLUSTAL\b[^\n]*alignment|##fileformat=VCF",
        "a file of sequences or variants",
        "Compute their distances first, for example with mash or ape::dist.dna.",
    ),
]
_IS_RDS = re.compile(rb"X\n\0\0\0|B\n[\x02\x03]\0\0\0|A\r?\n[23]\r?\n\d{6}\r?\n\d{6}\r?\n")
_OPENING = 4096


def is_rds(content: bytes) -> bool:
    return bool(_IS_RDS.match(content))


def is_workbook(content: bytes) -> bool:
    if not content.startswith(b"PK\x03\x04"):
        return False
    try:
        return "xl/workbook.xml" in zipfile.ZipFile(io.BytesIO(content)).namelist()
    except (zipfile.BadZipFile, NotImplementedError, ValueError):
        return b"xl/workbook.xml" in content  # a damaged one, to be reported as such


def arrow_format(content: bytes) -> str | None:
    if content.startswith(b"PAR1\x15"):
        return "parquet"
    return "feather" if content.startswith((b"ARROW1\0\0", b"FEA1\0")) else None


def refuse_foreign_bytes(content: bytes) -> None:
    for signature, name, way_out in _BINARY:
        if re.match(signature, content[:_OPENING], re.DOTALL):
            raise InputError(f"The file is {name}, which pyhclust does not read. {way_out}")


def refuse_foreign_text(text: str) -> None:
    for signature, name, way_out in _TEXT:
        if re.match(signature, text, re.DOTALL | re.IGNORECASE):
            raise InputError(f"The file is {name}, which pyhclust does not read. {way_out}")


def refuse_what_has_no_cells(text: str) -> None:
    """These are read as trees, and only as trees."""
    if re.match(r'\s*+(?:\[\s*+)?\{\s*+"[^"\n]*+"\s*+:', text):
        raise InputError(
            "The file is JSON, and not a table or a matrix. If it is a saved tree, "
            f"{Remedy.READ_AS_TREE}. Otherwise export it as CSV."
        )
    if re.fullmatch(r"\((?=[^\r\n]*\)[^,()\r\n]{0,40};)[^\r\n]*+\s*+", text):
        raise InputError(
            "The file is a tree in Newick format, and not a table or a matrix. "
            f"To use it, {Remedy.READ_AS_TREE}."
        )
