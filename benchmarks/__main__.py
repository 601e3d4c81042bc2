"""Print the figures of docs/performance.md, and more: `python -m benchmarks [TOPIC ...]`."""

import importlib
import sys

TOPICS = [
    "hclust",
    "crew",
    "hard_inputs",
    "first_runs",
    "tenth_runs",
    "small_jobs",
    "points",
    "single_linkage",
    "dist",
    "correlations",
    "metrics",
    "agnes_diana",
    "multidendrogram",
    "rest_of_r",
    "bridge",
    "roux",
    "dendrite",
    "simprof",
    "stability",
    "after_the_cut",
    "identify",
    "recording",
    "files",
    "figures",
    "interrupts",
]

for topic in sys.argv[1:] or TOPICS:
    if topic not in [*TOPICS, "largest"]:
        sys.exit(f"Unknown topic {topic!r}. Use any of: {' '.join(TOPICS)} largest.")
    importlib.import_module(f"benchmarks.{topic}").main()
