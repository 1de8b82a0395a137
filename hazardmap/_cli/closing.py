"""The table that closes a run."""

from typing import Any

from hazardmap._cli.display import show_table
from hazardmap._liquefaction.load import KN_M2_PER_UNIT
from hazardmap._results.labels import PL_CLASSES
from hazardmap._results.totals import km2_text

_CLASSES = [pl_class.key for pl_class in PL_CLASSES]


def show_closing(summary: dict[str, Any]) -> None:
    unit = summary["scenario"]["assessment"]["si_stress_unit"]
    classed = {
        f"si, {unit}" if name == "si" else name: method["area_km2_by_class"]
        for name, method in summary["methods"].items()
        if "area_km2_by_class" in method
    }
    if "si" in summary["methods"]:
        (other,) = set(KN_M2_PER_UNIT) - {unit}
        classed[f"(si, {other})"] = summary["variants"]["si_other_unit"]["area_km2_by_class"]
    if classed:
        header = ("Method", *_CLASSES, "no data", "doubtful", "borrowed")
        title = f"\nArea by class in km2 ({summary['mesh']} mesh; cells: {summary['cells']:,})"
        show_table(title, header, (_row(name, km2) for name, km2 in classed.items()))
        print("Doubtful and borrowed land is also within its class. No data does not mean safe.\n")
    for name, method in summary["methods"].items():
        counts = (f"{n:,} {status}" for status, n in method["cells_by_status"].items() if n)
        print(f"{name}: {', '.join(counts)}")
    comparison = summary.get("comparison", {})
    if comparison.get("rank_correlation") is not None:
        print(
            "Rank correlation of {columns} with {rows}: {rank_correlation:.2f}".format(**comparison)
        )


def _row(name: str, km2: dict[str, Any]) -> list[str]:
    areas = [km2[key] for key in (*_CLASSES, "no_data")]
    areas += [sum(km2[basis].values()) for basis in ("doubtful", "borrowed")]
    return [name, *map(km2_text, areas)]
