"""The fields that every map has, and those that each PL method adds."""

from itertools import pairwise

from hazardmap._liquefaction.index import CLASS_LIMITS
from hazardmap._results import labels, palette
from hazardmap._results.layout import Category, Comparison, Field, PlMethod, Theme
from hazardmap._text import Text

MESH_CODE = Field("mesh_code", Text("Mesh code", "メッシュコード"), "text")
AREA_NAME = Field("area_name", Text("Area", "市区町村"), "text")
INTENSITY = Field("intensity", Text("Surface intensity", "地表の計測震度"))
SI = Field("si_cm_s", Text("Surface SI (cm/s)", "地表のSI値（cm/s）"), decimals=1)
PGA = Field("pga_gal", Text("Surface PGA (gal)", "地表最大加速度（gal）"), decimals=0)
WATER_TABLE = Field("water_table_m", Text("Water table (m)", "地下水位（m）"))
LOGGED_DEPTH = Field("logged_depth_m", Text("Logged depth (m)", "柱状図の深さ（m）"))
FLAGS = Field("flags", Text("Flags", "注記"), "flags")
BOREHOLE_ID = Field("borehole_id", Text("Borehole", "ボーリングID"), "text")
BOREHOLE_NAME = Field("borehole_name", Text("Borehole name", "ボーリング名"), "text")
BOREHOLE_DISTANCE = Field(
    "borehole_distance_m",
    Text("Distance to the borehole (m)", "ボーリングまでの距離（m）"),
    decimals=0,
)


def of_method(label: Text, method: Text) -> Text:
    return Text("{label}, {method}", "{label}・{method}").fill(label=label, method=method)


def status_field(name: str, title: Text) -> Field:
    label = of_method(Text("Status", "判定状況"), title)
    return Field(f"status_{name}", label, "category", labels.STATUS_CATEGORIES, raster=True)


def inequality(english: str) -> Text:
    """A range or limit, with the signs that Japanese uses."""
    return Text(english, english.replace("≤", "≦").replace("≥", "≧").replace("to", "〜"))


def graded(limits: tuple[float, ...], colours: tuple[str, ...]) -> tuple[Category, ...]:
    """A legend for a number, given the upper limit of each entry but the last."""
    numbers = [f"{limit:g}".replace("-", "−") for limit in limits]
    between = [f"{low} to {high}" for low, high in pairwise(numbers)]
    words = [f"≤ {numbers[0]}", *between, f"> {numbers[-1]}"]
    return tuple(
        Category(word, inequality(word), colour)
        for word, colour in zip(words, colours, strict=True)
    )


def pl_method(name: str, title: Text) -> PlMethod:
    pl = Field(f"pl_{name}", of_method(Text("PL", "PL値"), title), raster=True)
    class_label = of_method(Text("Liquefaction potential", "液状化の可能性"), title)
    return PlMethod(
        Theme(name, title, pl, status_field(name, title), labels.PL_CLASSES, CLASS_LIMITS),
        Field(f"class_{name}", class_label, "category", labels.PL_CLASSES, raster=True),
        Field(f"fl_min_{name}", of_method(Text("Minimum FL", "最小FL値"), title)),
    )


def comparison(first: PlMethod, second: PlMethod, name: str) -> Comparison:
    """`name` is that of the difference's field. Its status is the worse of the two methods'."""
    title = Text("PL difference: {b} − {a}", "PL値の差：{b} − {a}").fill(
        a=first.theme.title, b=second.theme.title
    )
    limits = (-10.0, -5.0, -1.0, 1.0, 5.0, 10.0)
    status = Field("status_difference", title, "category", labels.STATUS_CATEGORIES)
    value = Field(name, title, raster=True)
    legend = graded(limits, palette.DIVERGING)
    theme = Theme("difference", title, value, status, legend, limits, marks_not_susceptible=False)
    return Comparison(first, second, theme)
