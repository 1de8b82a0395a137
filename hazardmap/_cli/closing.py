"""The table that closes a run."""

from typing import Any

from hazardmap._cli.display import show_table

_CLASSES = ("none", "low", "moderate", "high")


def show_closing(summary: dict[str, Any]) -> None:
    unit = summary["scenario"]["assessment"]["si_stress_unit"]
    classed = {
        f"si, {unit}" if name == "si" else name: method["area_km2_by_class"]
        for name, method in summary["methods"].items()
        if "area_km2_by_class" in method
    }
    for variant in summary.get("variants", {}).values():
        classed[f"({variant['title']})"] = variant["area_km2_by_class"]
    if classed:
        header = ("Method", *_CLASSES, "no data", "doubtful", "borrowed")
        title = f"\nArea by class in km2, of {summary['cells']:,} cells of {summary['mesh']}"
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
    return [name, *(f"{area:,.2f}" for area in areas)]
