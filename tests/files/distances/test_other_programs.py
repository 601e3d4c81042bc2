"""Distances as PHYLIP, MEGA, mash, R and pandas write them."""

import re
import textwrap

import numpy as np
import openpyxl
import pytest

import pyhclust as ph

NAMES = ["oak", "elm", "ash", "fir"]
D = ph.as_dist([1, 8, 9, 7, 8.5, 2], NAMES)
PAIRS = D.to_frame().stack().rename_axis(["from", "to"]).rename("km").reset_index()
ONE_WAY = PAIRS[PAIRS["from"] < PAIRS["to"]]
SHAPES = {
    "square": lambda i, row: row,
    "lower": lambda i, row: row[:i],
    "lower and diagonal": lambda i, row: row[: i + 1],
    "upper": lambda i, row: row[i + 1 :],
    "upper and diagonal": lambda i, row: row[i:],
}


def assert_is_d(found, names=NAMES):
    assert sorted(found.labels) == sorted(names)
    assert (
        found.to_frame().loc[names, names].to_numpy().tolist() == D.to_frame().to_numpy().tolist()
    )


def phylip(shape, names, layout):
    rows = [
        [f"{value:.4f}" for value in SHAPES[shape](i, row)]
        for i, row in enumerate(D.to_frame().to_numpy())
    ]
    return "    4\n" + "".join(
        layout(name, row) + "\n" for name, row in zip(names, rows, strict=True)
    )


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    ("names", "layout"),
    [
        (NAMES, lambda name, row: " ".join([name, *row])),
        (["7", "4", "12", "3"], lambda name, row: " ".join([name, *row])),
        ([f"Strain {i}" for i in (1, 2, 3, 4)], lambda name, row: "\t".join([name, *row])),
        ([f"Strain {i}" for i in (1, 2, 3, 4)], lambda name, row: f"{name:10} " + " ".join(row)),
        (
            ["Salmonella", "E. coli K1", "Sample_101", "Sample_102"],
            lambda name, row: name + " ".join(row),
        ),
        ([f"Quercus robur var {c}" for c in "abcd"], lambda name, row: " ".join([name, *row])),
        (
            NAMES,
            lambda name, row: textwrap.fill(
                f"{name:10} " + " ".join(row), 25, subsequent_indent=" "
            ),
        ),
    ],
    ids=["relaxed", "numbers", "tabs", "padded", "ten letters", "long", "wrapped"],
)
def test_phylip(saved, shape, names, layout):
    assert_is_d(ph.read_dist(saved(phylip(shape, names, layout))), names)


def test_phylips_count_is_no_object(saved):
    d = ph.read_dist(saved("4\noak 0\nelm 1 0\nash 8 7 0\nfir 9 8 2 0"))
    assert (d.labels.tolist(), ph.hclust(d, "average").height.tolist()) == (NAMES, [1, 2, 8])


def test_a_wrapped_matrix_without_its_count(saved):
    wrapped = phylip(
        "square", NAMES, lambda name, row: f"{name} {row[0]} {row[1]}\n {row[2]} {row[3]}"
    )
    assert_is_d(ph.read_dist(saved(wrapped.split("\n", 1)[1])))


@pytest.mark.parametrize("shape", ["square", "lower", "lower and diagonal"])
def test_a_wrong_count_is_never_silent(saved, said, shape):
    path = saved(
        phylip(shape, NAMES, lambda name, row: " ".join([name, *row])).replace("4", "6", 1)
    )
    assert re.search("PHYLIP.*skip=", said(ph.read_dist, path))
    assert_is_d(ph.read_dist(path, skip=1))


def test_megas_upper_triangle_with_standard_errors(saved):
    names = "".join(f"[{i}] #{name}\n" for i, name in enumerate(NAMES, 1))
    content = f"#MEGA\n!Title: #1;\n!Format DataType=Distance DataFormat=UpperRight;\n{names}"
    assert_is_d(ph.read_dist(saved(content + "[1] 1 8 9\n[2] [0.1] 7 8.5\n[3] [0.2] [0.1] 2\n[4]")))
    with pytest.raises(ph.InputError, match="MEGA file names 4 objects.*alignment"):
        ph.read_dist(saved(content + "ACGT"))


@pytest.mark.parametrize("pairs", [PAIRS, ONE_WAY], ids=["both ways", "one way"])
@pytest.mark.parametrize(
    "write",
    [
        lambda pairs: pairs.to_csv(),
        lambda pairs: pairs.to_csv(sep=" ", index_label=False),
        lambda pairs: pairs.to_csv(header=False, sep="\t"),
        lambda pairs: pairs.assign(note="ok").to_csv(index=False),
        lambda pairs: pairs.pivot(index="from", columns="to", values="km").to_csv(),
        lambda pairs: pairs.pivot(index="to", columns="from", values="km").to_csv(),
        lambda pairs: pairs.to_parquet(index=False),
    ],
)
def test_lists_of_pairs_and_their_pivots(saved, write, pairs):
    assert_is_d(ph.read_dist(saved(write(pairs))))


@pytest.mark.parametrize(("header", "value"), [(True, "km"), (True, 4), (False, 4), (False, "4")])
def test_a_list_with_several_numbers_says_which_it_took(saved, said, header, value):
    content = ONE_WAY.assign(n=30)[["from", "to", "n", "km"]].to_csv(index=False, header=header)
    assert re.search("taken from column ('n'|3),.*value=", said(ph.read_dist, saved(content)))
    assert_is_d(ph.read_dist(saved(content), value=value))


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (ONE_WAY.to_csv(index=False), {"value": "miles"}, "columns are 'from', 'to', 'km'"),
        (ONE_WAY.to_csv(index=False), {"value": 2}, "from 3 to 3"),
        (ph.dist(range(20)).to_frame().to_csv(), {"value": 3}, "applies to a list"),
        ("#NEXUS\nbegin distances;", {}, "NEXUS"),
    ],
)
def test_what_cannot_be_done_is_named(saved, content, options, message):
    with pytest.raises(ph.InputError, match=message):
        ph.read_dist(saved(content), **options)


@pytest.mark.parametrize(
    ("content", "message", "options"),
    [
        (D.to_frame().to_csv() + "Made by,us\n", "Line 6.*drop_lines=", {"drop_lines": 6}),
        ("Run 12 of 20\n" + D.to_frame().to_csv(), "skip=", {"skip": 1}),
        (
            ",a,oak,elm,ash\n" + D.to_frame().to_csv(header=False),
            "are not the columns.*skip=",
            {"skip": 1},
        ),
    ],
)
def test_lines_that_are_not_data_can_be_left_out(saved, said, content, message, options):
    assert re.search(message, said(ph.read_dist, saved(content)))
    assert_is_d(ph.read_dist(saved(content), **options))


def test_labels_that_start_with_a_hash(saved, said):
    path = saved(ONE_WAY.replace("ash", "#3").to_csv(index=False, header=False))
    assert "comments=False" in said(ph.read_dist, path)
    assert_is_d(ph.read_dist(path, comments=False), ["oak", "elm", "#3", "fir"])


def test_a_label_and_its_first_value_may_have_another_separator(saved):
    assert list(ph.read_dist(saved("p 0.0\t2.5\t7.0\nq 2.5\t0.0\t1.5\nr 7.0\t1.5\t0.0\n"))) == [
        2.5,
        7,
        1.5,
    ]


def test_single_precision_may_be_asymmetric_in_its_last_bit(saved):
    square = (D.to_frame() / 7).astype(np.float32)
    square += np.triu(np.spacing(square), 1)
    np.testing.assert_allclose(ph.read_dist(saved(square.to_csv())), D.values / 7, rtol=2e-7)
    np.testing.assert_allclose(ph.as_dist(square), D.values / 7, rtol=2e-7)


def test_similarities_are_noticed_and_can_be_converted(saved, said):
    path = saved((100 - D.to_frame()).to_csv())
    assert "similarities=True" in said(ph.read_dist, path)
    assert_is_d(ph.read_dist(path, similarities=True))
    assert_is_d(100 - ph.read_dist(path, similarities=False))


LOWER = "oak,0\nelm,1,0\nash,8,7,0\nfir,9,8.5,2,0\n"
MARKED = ",oak,elm,ash,fir\noak,x,,,\nelm,1,x,,\nash,8,7,x,\nfir,9,8.5,2,x\n"


@pytest.mark.parametrize(
    "content",
    [
        "4\n" + LOWER,
        "4,,,,\noak,0,,,\nelm,1,0,,\nash,8,7,0,\nfir,9,8.5,2,0\n",
        "4,,,\noak,,,\nelm,1,,\nash,8,7,\nfir,9,8.5,2\n",
        "# trees\n4\n" + LOWER.replace(",", " "),
        "4 300\noak\nelm 1\nash 8 7\nfir 9 8.5 2\n",
        "sep=,\n" + MARKED.replace("x", "0"),
        *(MARKED.replace("x", mark) for mark in ("NA", "-", "\u2014", "****")),
        "#mega\n#oak\n#elm\n#ash\n#fir\n1,0\n8,0 7,0\n9,0 8,5 2,0\n",
    ],
)
def test_counts_and_marks_are_not_data(saved, content):
    assert_is_d(ph.read_dist(saved(content)))


def test_phylips_count_in_a_workbook(tmp_path):
    workbook = openpyxl.Workbook()
    for row in [[4], *(line.split(",") for line in LOWER.split())]:
        workbook.active.append(row)
    workbook.save(tmp_path / "d.xlsx")
    assert_is_d(ph.read_dist(tmp_path / "d.xlsx"))


def test_phylips_count_under_a_title(saved):
    with pytest.warns(ph.InputWarning, match="line 1 as a title: 'My trees'"):
        assert_is_d(ph.read_dist(saved("My trees\n4\n" + LOWER.replace(",", " "))))


@pytest.mark.parametrize(
    ("content", "message", "lines"),
    [
        (ONE_WAY.to_csv(index=False) + "Total,,35.5\n", "list of pairs, but line 8, 'Total'", 8),
        (ONE_WAY.to_csv(index=False) + "By me\n", "list of pairs, but line 8, 'By me'", 8),
        (MARKED.replace("x", "") + "\nTable 1\nBy me\n", "Line 7, 8, below the matrix", [7, 8]),
    ],
)
def test_the_odd_line_is_the_one_that_is_blamed(saved, content, message, lines):
    with pytest.raises(ph.InputError, match=f"{message}.*drop_lines="):
        ph.read_dist(saved(content))
    assert_is_d(ph.read_dist(saved(content), drop_lines=lines))


def test_a_condensed_vector_is_named(saved):
    np.savetxt(path := saved(""), D.values)
    with pytest.raises(ph.InputError, match=r"one column of 6 numbers.*as_dist"):
        ph.read_dist(path)
    assert_is_d(ph.as_dist(np.loadtxt(path), NAMES))


def test_a_first_label_that_only_looks_like_a_count(saved):
    assert_is_d(ph.read_dist(saved("3,,,\nelm,1,,\nash,8,7,\nfir,9,8.5,2\n")), ["3", *NAMES[1:]])


@pytest.mark.parametrize(
    "content",
    ["Pond 1,Pond 2,1\nPond 1,Pond 3,8\nPond 2,Pond 3,7\n", "Pond 1,,\nPond 2,1,\nPond 3,8,7\n"],
)
def test_labels_that_end_in_a_number_are_not_split(saved, content):
    d = ph.read_dist(saved(content))
    assert (d.labels.tolist(), list(d)) == (["Pond 1", "Pond 2", "Pond 3"], [1, 8, 7])


@pytest.mark.parametrize("separator", ["\t", " "])
def test_values_are_not_taken_into_a_name_of_ten_letters(saved, separator):
    content = "3\n6 17.56\n9 12.28 30.53\n12 6.95 14.42 9.14\n".replace(" ", separator)
    with pytest.raises(ph.InputError, match="may or may not be its diagonal"):
        ph.read_dist(saved(content))


def test_a_title_of_one_line_is_named_as_one(saved, said):
    assert "Skipped line 1 as a title" in said(
        ph.read_dist, saved("My distances\n,a,b,c\na,0,1,2\nb,1,0,3\nc,2,3,0\n")
    )


def test_the_first_broken_line_in_a_list_of_pairs_is_named(saved):
    lines = [f"s{i} s{j} {i + j}" for i in range(6) for j in range(i)]
    lines[3:9:2] = ["s3 s0", "s3 s2", "s4 s1"]
    with pytest.raises(ph.InputError, match="list of pairs, but line 4"):
        ph.read_dist(saved("\n".join(lines)))
