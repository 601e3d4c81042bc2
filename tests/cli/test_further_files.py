"""The files of --groups, --env and saved trees, which take none of the options for FILE."""

import re

import pandas as pd
import pytest

TABLE = ",u,v\nå,1,9\nb,2,8\nc,9,1\nd,8,3\n"
GROUPS = "label,group\nd,deep\nå,top\nb,top\nc,deep\n"
HEAD, ROWS = "site,temp,salt\n", "å,1.5,2\nb,2.5,2\nc,8,1\nd,9,3\n"
MERGES = "step,left,right,height\n1,-1,-2,1\n2,-3,-4,2\n3,1,2,9\n"
ANOSIM = "anosim - --groups other"
LINKTREE = "linktree - --no-simprof --show splits --env other"


@pytest.fixture
def beside(run, tmp_path):
    def run_with(line, content):
        (tmp_path / "other").write_bytes(content.encode() if isinstance(content, str) else content)
        return run(line, TABLE)

    return run_with


@pytest.mark.parametrize(
    ("line", "content", "advice"),
    [
        (ANOSIM, "My groups\n" + GROUPS, "as a title.*give it a cell"),
        (ANOSIM, GROUPS + "Source: us\n", "Line 6 has 1 cell.*delete it"),
        (ANOSIM, GROUPS + 'e,"top\n', "Mend its quotes"),
        (ANOSIM, GROUPS.encode("cp1252"), "save the file as UTF-8"),
        (ANOSIM, GROUPS.replace("å", "Ёлка").encode("cp1251"), "Save the file as UTF-8"),
        (ANOSIM, GROUPS.replace("b,top", "b,Top"), "'top' and 'Top' were read as two groups"),
        (ANOSIM, GROUPS.replace("b,top", "b,#N/A"), "'#N/A' was read as the name of a group"),
        (ANOSIM, "id,kind,day\nå,x,1\n", "has 'id', 'kind', 'day'. Rename"),
        ("identify - --groups other", GROUPS + "x\n", "delete it"),
        ("identify - --tree other", MERGES + "x\n", "delete it"),
        ("compare other other", "My tree\n" + MERGES, "as a title"),
        (LINKTREE, HEAD + ROWS + "Total,21,8\n", "'Total'.*delete it"),
        (LINKTREE, HEAD + "unit,C,%\n" + ROWS, "Line 2, under the header, was left out"),
        (LINKTREE, HEAD + "# e,1,1\n" + ROWS, "in double quotes"),
        (LINKTREE, "site,1990,2000\n" + ROWS, "names that are not numbers"),
        (LINKTREE, ROWS, "names that are not numbers"),
        (
            LINKTREE,
            "site,temp,total\n" + ROWS.replace("1.5", '"1,500"').replace("2.5", "2"),
            "decimal points",
        ),
        (LINKTREE, "id,temp\n7,1.5\n8,2\n9,4\n5,1\n", "identifier.*--env-labels"),
        (LINKTREE, "site\nå\nb\nc\nd\n", "save it as CSV"),
    ],
)
def test_a_message_names_the_file_and_no_option_of_another(beside, line, content, advice):
    said = beside(line, content).err
    assert re.search(f"(error|warning): other: .*{advice}", said)
    assert set(re.findall(r"--[a-z-]+|\w+=", said)) <= {
        "--env-labels",
        "--env-drop",
        "--group-column",
        "--na",
    }


def test_the_advice_for_env_works(beside, run, tmp_path):
    clean = beside(LINKTREE, HEAD + ROWS)
    assert (clean.status, clean.err) == (0, "")
    assert beside(LINKTREE, HEAD + '"# e",1,1\n' + ROWS).out == clean.out
    assert beside(f"{LINKTREE} --na gap", HEAD + ROWS + "e,gap,1\n") == clean
    (tmp_path / "other").write_text("id,temp,salt\n4,9,3\n1,1.5,2\n2,2.5,2\n3,8,1\n")
    assert run(f"{LINKTREE} --env-labels id", "u,v\n1,9\n2,8.0\n9,1\n8.0,3\n") == clean


def test_printed_groups_match_a_table_in_a_code_page(run, tmp_path):
    (tmp_path / "x.csv").write_bytes(TABLE.replace("å", "Ёлка").encode("cp1251"))
    run("hclust x.csv --encoding cp1251 -k 2 > g.csv")
    assert run("anosim x.csv --encoding cp1251 --groups g.csv") == (0, "1.0\n", "")
    (tmp_path / "g.csv").write_bytes(GROUPS.replace("å", "Ёлка").encode("cp1251"))
    assert run("anosim x.csv --encoding cp1251 --groups g.csv") == (0, "1.0\n", "")


def test_groups_in_a_workbook(run, tmp_path):
    groups = pd.DataFrame({"site": list("dåbc"), "zone": [2, 1, 1, 2]})
    groups.to_excel(tmp_path / "g.xlsx", index=False)
    assert run("anosim - --groups g.xlsx", TABLE) == (0, "1.0\n", "")


@pytest.mark.parametrize(
    "content",
    ["å,1,\nb,1,\nc,2,\nd,2,\n", "# by eye\n1\n1\n2\n2\n", "site,zone,\nå,x,\nb,x,\nc,y,\nd,y,\n"],
)
def test_a_header_is_told_from_the_first_group(beside, content):
    assert beside(ANOSIM, content) == (0, "1.0\n", "")
