"""How time and memory grow with the map. The rows of the soil table are shuffled.

python -m benchmarks.scale [--national]

--national also runs six million cells by si and 100,000 distinct columns by shake, once each.
It needs about 15 GB of disk.
"""

import argparse
import tempfile
from functools import partial
from pathlib import Path

from benchmarks import shake
from benchmarks.inputs import si_scenario
from benchmarks.timing import hazardmap, interleaved, report

FORMATS = ["gpkg", "geotiff", "figures", "report"]


def run(path):
    return hazardmap("run", path, "-o", path.parent / "out", "--overwrite")


def tenfold(folder):
    """Start-up is the time for 100 cells."""
    sizes = (100, 100_000, 1_000_000)
    paths = {n: si_scenario(folder / str(n), n, FORMATS[:2], shuffled=True) for n in sizes}
    seconds = interleaved({n: partial(run, path) for n, path in paths.items()}, repeats=3)
    start_up, small, large = seconds.values()
    report("100,000 cells, s", small)
    report("A million cells, s", large)
    report("Ten times the cells, times", large / small, "at most 12")
    report("The same with start-up taken off, times", (large - start_up) / (small - start_up))


def national(folder):
    usage = run(si_scenario(folder / "si", 6_000_000, FORMATS, shuffled=True))
    report("Six million cells by si, s", usage.seconds)
    report("Its peak memory, GB", usage.peak_gb, "under 2")
    motion = shake.synthetic_record(folder)
    usage = run(shake.scenario(folder / "shake", 100_000, shake.BEDROCK, motion))
    report("100,000 distinct columns by shake, s", usage.seconds)
    report("Its peak memory, GB", usage.peak_gb)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--national", action="store_true")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        tenfold(Path(scratch))
        if arguments.national:
            national(Path(scratch))
