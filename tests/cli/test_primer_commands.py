from pathlib import Path

import numpy as np
import pytest

import pyhclust as ph
from tests.generated import communities

X = communities().add_prefix("species ")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "transformed"),
    [
        ("square-root", np.sqrt(X)),
        ("fourth-root", X**0.25),
        ("log", np.log1p(X)),
        ("presence", X > 0),
    ],
)
def test_transforms_and_samples_in_columns(run, name, transformed):
    table = run(f"simprof - --transpose --transform {name} --seed 1", X.T.to_csv()).table
    assert float(table["pi"][0]) == pytest.approx(ph.simprof(transformed, seed=1).pi, rel=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("command", ["unctree", "krcluster", "simprof --linkage average"])
def test_groups(run, command):
    table = run(f"{command} - --seed 1 --alpha 0.01", X.to_csv()).table
    assert table["group"].tolist() == list("111111112222222333333")


def test_a_negative_abundance_is_named(run):
    assert (
        "row 'a', column 'u' is negative" in run("unctree - --transform log", ",u\na,-1\nb,2\n").err
    )


def test_simprof_is_never_skipped_in_silence(run):
    assert "SIMPROF needs --metric" in run("unctree - --metric pearson", X.to_csv()).err
    assert run("unctree - --metric pearson --no-simprof", X.to_csv()).status == 0


def test_groups_typed_in_other_forms_of_the_same_characters(run, tmp_path):
    (tmp_path / "g.csv").write_text("label,group\ne\u0301,1\nb,１\nc,2\n", "utf-8")
    assert run("anosim - --groups g.csv", ",u\n\xe9,1\nb,2\nc,9\n").out == "1.0\n"


def test_one_sheet_of_factors_and_measurements_serves_anosim_and_linktree(run):
    Path("x.csv").write_text("site,a,b\ns1,9,1\ns2,8,2\ns3,1,9\ns4,2,7\n")
    Path("env.csv").write_text("site,use,depth\ns4,hay,8.5\ns1,sheep,1.5\ns2,sheep,2\ns3,hay,9\n")
    assert "--group-column" in run("anosim x.csv --groups env.csv").err
    assert run("anosim x.csv --groups env.csv --group-column use").out == "1.0\n"
    line = "linktree x.csv --env env.csv --no-simprof --show splits"
    assert "--env-drop" in run(line).err
    assert run(f"{line} --env-drop use").table["inequalities"][0] == "depth <= 2 (>= 8.5)"


@pytest.mark.slow
def test_binary(run):
    pi = float(run("simprof - --binary --seed 1", X.to_csv()).table["pi"][0])
    assert pi == ph.simprof(X > 0, seed=1).pi != ph.simprof(X, seed=1).pi


def test_log_is_the_natural_logarithm(run):
    """Bray-Curtis is the same in any base, and the Euclidean distance is not."""
    table = run("hclust - --transform log", "name,count\na,0\nb,9\n").table
    assert float(table["height"][0]) == 2.302585092994046
