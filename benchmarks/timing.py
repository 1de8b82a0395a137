"""How benchmarks time things: interleaved repeats in one run, reported as ratios."""

import os
import statistics
import subprocess
import sys
import time
from typing import NamedTuple


class Usage(NamedTuple):
    seconds: float
    peak_gb: float


def interleaved(cases, repeats=5, warm_up=True):
    """The median wall seconds of each named function, taken in turn to share any drift."""
    times = {name: [] for name in cases}
    for _ in range(repeats + warm_up):
        for name, function in cases.items():
            start = time.perf_counter()
            function()
            times[name].append(time.perf_counter() - start)
    return {name: statistics.median(seconds[warm_up:]) for name, seconds in times.items()}


def hazardmap(*arguments):
    """Run the command in a process of its own. Peak memory is measured as Linux reports it."""
    start = time.perf_counter()
    command = [sys.executable, "-m", "hazardmap", *map(str, arguments)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    messages = process.stderr.read()
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(messages.decode())
    return Usage(time.perf_counter() - start, usage.ru_maxrss * 1024 / 1e9)


def report(what, value, target=""):
    print(f"{what:<58}{value:>10.3g}  {target}", flush=True)
