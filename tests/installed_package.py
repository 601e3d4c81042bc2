"""The main job, run by `make wheel` on an installed package that has no extras."""

if __name__ == "__main__":
    import subprocess
    import sys
    import tempfile
    from pathlib import Path

    import pyhclust as ph
    from pyhclust.interop._bridge import r_sources

    assert "site-packages" in ph.__file__
    command = [Path(sys.executable).with_name("pyhclust")]
    table = subprocess.check_output([*command, "dataset", "USArrests"])
    with tempfile.TemporaryDirectory() as folder:
        options = ["hclust", "-", "--method", "ward.D2", "--scale", "-k", "4", "-o", "tree.html"]
        groups = subprocess.check_output([*command, *options], input=table, cwd=folder).decode()
    assert [groups.count(f",{group}\n") for group in (1, 2, 3, 4)] == [7, 12, 19, 12]

    tree = ph.hclust(ph.dist(range(600)), "average")  # large enough to be compiled
    assert tree.height[0] == 1
    assert "r_sources" in Path(ph.r_bridge()).read_text()
    assert any("py_hclust <-" in Path(each).read_text("utf-8") for each in r_sources())
    assert ph.r_colors("grey90") == "#e5e5e5"
    try:
        ph.plot(tree)
    except ImportError as error:
        assert "pip install matplotlib" in str(error)  # noqa: PT017
    else:
        raise AssertionError("matplotlib should not be here")
    print("The installed package works.")
