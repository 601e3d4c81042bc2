"""These take minutes and gigabytes, so they run only when asked for by name."""

from benchmarks.measure import heading, in_seconds, row
from benchmarks.points import in_a_new_process


def main():
    heading("`hclust_points` and then `cutree`, ward.D2", "Table", "Time", "Peak of the process")
    for shape in ((300_000, 50), (10_000_000, 3)):
        time, peak, _ = in_a_new_process("ph.cutree(ph.hclust_points(x), 10)", shape)
        row("{:,} × {}".format(*shape), in_seconds(time), f"{peak:.2f} GiB")
