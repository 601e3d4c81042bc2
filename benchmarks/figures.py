import io
from functools import partial

import matplotlib.pyplot as plt

import pyhclust as ph
from benchmarks.measure import beside, gaussian, heading, in_seconds, race, row, seconds_in_r


def main():
    plt.switch_backend("agg")
    x, sizes = gaussian(20_000, 100), []

    def draw(**options):
        figure, pdf = ph.heatmap(x, row_labels=False, **options).figure, io.BytesIO()
        figure.savefig(pdf, format="pdf")
        plt.close(figure)
        sizes.append(len(pdf.getvalue()))

    tree = ph.hclust(ph.dist(x), overwrite=True)
    whole, drawing = race(draw, partial(draw, row_tree=tree), rounds=1)
    call = "pheatmap::pheatmap(x, show_rownames = FALSE, filename = tempfile(fileext = '.pdf'))"
    heading("`heatmap` of 20,000 × 100, saved as PDF", "Work", "pyhclust", "pheatmap", "Our PDF")
    size = f"{sizes[0] / 1e6:.1f} MB"
    row(
        "Clustering and drawing", in_seconds(whole), beside(seconds_in_r(call, 1, x=x), whole), size
    )
    row("Drawing, with the rows' tree ready", in_seconds(drawing), "", size)
