from pathlib import Path

import pytest

import pyhclust as ph
from tests.plotting.drawn import expression, legends_of, ticks_of

X, GENES, SAMPLES = expression(12)


@pytest.fixture
def drawn(run, monkeypatch):
    """The figures that commands save, with the table in x.csv."""
    X.to_csv("x.csv")
    figures = []
    monkeypatch.setattr("matplotlib.pyplot.close", figures.append)
    yield figures
    monkeypatch.undo()  # before the figures are closed for good


def test_heatmap_prints_the_order_that_it_draws(run, drawn):
    GENES[::-1].to_csv("genes.csv")
    SAMPLES.to_csv("samples.tsv", sep="\t")
    table = run(
        "heatmap x.csv --like heatmap.2 --scale row --row-k 3 --row-annotations genes.csv "
        "--col-annotations samples.tsv --cmap navy,white,red --figsize 6 5 -o x.pdf"
    ).table
    expected, ax = ph.heatmap(X, "heatmap.2", "row", row_k=3), drawn[0].axes[0]
    assert table["label"].tolist() == ticks_of(ax, "y") == expected.data.index.tolist()
    assert table["group"].astype(int).tolist() == expected.row_groups[table["label"]].tolist()
    assert set(legends_of(ax)) == {"kind", "treated"}
    assert (tuple(drawn[0].get_size_inches()), Path("x.pdf").read_bytes()[:4]) == ((6, 5), b"%PDF")


def test_heatmap_takes_a_saved_tree_or_distances(run, drawn):
    run("hclust x.csv --method single -o tree.json")
    found = run("heatmap x.csv --row-tree tree.json --no-col-tree --show values -o x.png").table
    tree = ph.read_tree("tree.json")
    assert found["label"].tolist() == tree.labels[tree.leaves].tolist()
    assert found.columns[1:].tolist() == X.columns.tolist()
    ph.dist(X).to_frame().to_csv("d.csv")
    assert (
        run("heatmap d.csv --distances --method single -o d.png")
        .table["label"]
        .equals(found["label"])
    )


def test_labels_in_an_svg_are_text(run, drawn):
    X.rename({"gene0": "<b>&"}).to_csv("x.csv")
    run("hclust x.csv -o x.svg")
    assert ">&lt;b&gt;&amp;</text>" in Path("x.svg").read_text("utf-8")


def test_an_accent_typed_in_two_ways_is_one_category(run, drawn):
    SAMPLES.assign(treated=["r\u00e9", "re\u0301"] * 3).to_csv("samples.csv")
    run("heatmap x.csv --col-annotations samples.csv -o x.png")
    assert [*legends_of(drawn[0].axes[0])["treated"]] == ["r\u00e9"]


def test_numbered_samples_are_matched_by_their_numbers(run, drawn):
    Path("x.csv").write_text("gene,101,102,103\na,1,2,4\nb,3,1,9\n")
    Path("samples.csv").write_text("animal,sex\n103,m\n102,f\n")
    failed = run("heatmap x.csv --header --col-annotations samples.csv -o x.png")
    assert "--col-annotations is matched by label, and has nothing for '101'" in failed.err
    assert "will not be written over" in run("heatmap x.csv --row-tree x.png -o x.png").err


@pytest.mark.slow
@pytest.mark.parametrize(
    ("line", "title"),
    [
        ("hclust x.csv -k 3 --boxes", "Height (distances)"),
        ("hclust x.csv --dynamic hybrid --min-cluster-size 3", "Height (distances)"),
        ("kmeans x.csv -k 3 --seed 1", "PC2"),
        ("pam x.csv -k 3 --metric manhattan", "PCo2"),
        ("pam x.csv -k 3 --show silhouette", "Silhouette width"),
        ("choose-k x.csv --up-to 4", "Sum of squares"),
        ("pvclust x.csv --nboot 20 --seed 1 --alpha 0.9", "Height (distances)"),
    ],
)
def test_plot_works_on_every_command_that_clusters(run, drawn, line, title):
    assert run(f"{line} --plot x.png --figsize 9 7").out == run(line).out != ""
    ax = drawn[0].axes[0]
    assert title in ax.get_xlabel() + ax.get_ylabel()
    assert tuple(drawn[0].get_size_inches()) == (9, 7)


def test_the_page_opens_at_k_and_is_written_even_if_k_is_impossible(run, drawn):
    run("hclust x.csv -k 5 --left-to-right -o a.html")
    assert '"opening": {"k": 5, "h": null, "leftToRight": true}' in Path("a.html").read_text(
        "utf-8"
    )
    assert "-k must be" in run("hclust x.csv -k 50 -o b.html").err
    assert '"opening": {"k": null' in Path("b.html").read_text("utf-8")


def test_the_warning_about_labels_names_options_that_work(run, drawn):
    expression(300)[0].to_csv("x.csv")
    assert "with --figsize 21 5. To leave them out without this warning, give --hide-labels." in (
        run("hclust x.csv -o x.png").err
    )
    assert run("hclust x.csv -o x.png --hide-labels").err == ""
