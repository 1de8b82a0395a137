"""What the speed and the soundness of compiled code rest on."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from hazardmap._cached import cached_property
from tests.conftest import ROOT

RL_OF_2017 = "from hazardmap._liquefaction import jra2017; print(jra2017.cyclic_strength(17.0))"


def test_an_upgrade_to_a_callee_in_another_file_is_compiled_in(tmp_path):
    ignored = shutil.ignore_patterns("__pycache__")
    package = shutil.copytree(ROOT / "hazardmap", tmp_path / "hazardmap", ignore=ignored)

    def strength():
        return float(subprocess.check_output([sys.executable, "-c", RL_OF_2017], cwd=tmp_path))

    before, callee = strength(), package / "_liquefaction" / "jra1996.py"
    source = callee.read_text("utf-8")
    callee.write_text(source.replace("return 0.0882", "return 1 + 0.0882"), "utf-8")
    assert strength() == pytest.approx(before + 1)


def test_two_threads_can_be_inside_one_cached_property():
    both_inside = Barrier(2, timeout=30)

    class Tile:
        @cached_property
        def solved(self):
            return both_inside.wait()

    tiles = [Tile(), Tile()]
    with ThreadPoolExecutor(2) as pool:
        arrivals = list(pool.map(lambda tile: tile.solved, tiles))
    assert sorted(arrivals) == [0, 1]
    assert [tile.solved for tile in tiles] == arrivals
