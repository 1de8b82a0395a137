"""Everything that a scenario names, read and checked, and served tile by tile."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from hazardmap._areas import Areas
from hazardmap._arrays import Ints, find
from hazardmap._errors import InputError
from hazardmap._ledger import Ledger
from hazardmap._mesh import MESHES, Mesh
from hazardmap._pipeline import extent
from hazardmap._pipeline.assumptions import assumptions
from hazardmap._pipeline.extent import Extent
from hazardmap._pipeline.job import Job, Tile
from hazardmap._pipeline.plan import Plan, check_methods, needs_motion
from hazardmap._readers.boreholes import read_boreholes
from hazardmap._readers.boundaries import read_areas
from hazardmap._readers.curves import read_curves
from hazardmap._readers.landforms import Landforms, read_landforms
from hazardmap._readers.records import read_motion
from hazardmap._readers.shaking import read_shaking
from hazardmap._readers.soil_defaults import read_soil_names
from hazardmap._readers.soil_table import read_soil_table
from hazardmap._response.profiles import Curves
from hazardmap._scenario.scenario import Scenario
from hazardmap._shaking.motion import Motion
from hazardmap._shaking.source import Sampled, ShakingSource
from hazardmap._shaking.synthetic import synthetic_motion
from hazardmap._soil.columns import Sites, SoilSource
from hazardmap._status import Status
from hazardmap._text import Text

_BOREHOLE_MESH = "250m"
_THICKEST_SHAKEN_M = 2.0
_THICK_SLICES = Text(
    "Site response takes one strain and stress for each slice. With slices of up to {m:g} m it can "
    "miss the weakest depth, and PL may be too low. Set max_slice_m to 1 or less.",
    "応答解析は分割層ごとに1つのひずみと応力を用いる。最大{m:g} mの分割では最も弱い深さを見落とし、"
    "PLが過小となるおそれがある。max_slice_m は1以下にすること。",
)


class Land(NamedTuple):
    """The cells of the map and their soil."""

    soil: SoilSource
    extent: Extent
    areas: Areas | None
    landforms: Landforms | None
    curves: Curves


@dataclass(frozen=True, eq=False)
class Inputs:
    job: Job
    land: Land
    shaking: ShakingSource
    ledger: Ledger

    @property
    def mesh(self) -> Mesh:
        return self.land.soil.mesh

    @property
    def codes(self) -> Ints:
        """The sorted cells of the map."""
        return self.land.extent.codes

    def tile(self, codes: Ints) -> Tile:
        """Some of the map's cells, sorted."""
        sites = self.land.soil.take(codes)
        if self.land.landforms is not None:
            excluded = self.land.landforms.excluded(codes)
            status = np.where(excluded, np.uint8(Status.EXCLUDED), sites.status)
            sites = replace(sites, status=status)
        area, shaking = self._area(codes), self.shaking.sample(codes)
        return Tile(codes=codes, area=area, sites=sites, shaking=shaking)

    def borehole_tile(self, index: Ints) -> Tile:
        """Some of `land.soil.holes`, each under the shaking of the cell that holds it."""
        holes = self.land.soil.holes
        assert holes is not None
        codes = self.mesh.code_at(holes.lon[index], holes.lat[index])
        cells, which = np.unique(codes, return_inverse=True)
        value, flags = self.shaking.sample(cells)
        shaking = Sampled(value[which], flags[which])
        sites = _some(holes.sites, index)
        return Tile(codes=codes, area=self._area(codes), sites=sites, shaking=shaking)

    def _area(self, codes: Ints) -> NDArray[np.int32]:
        at = find(self.codes, codes)
        return np.where(at < 0, np.int32(-1), self.land.extent.area[at])


def read_inputs(scenario: Scenario, scratch: Path, skip_invalid: bool = False) -> Inputs:
    """`scratch` is a folder for what does not fit in memory. It must outlast the inputs."""
    check_methods(scenario)
    ledger = Ledger(skip_invalid)
    record = read_record(scenario, ledger) if needs_motion(scenario) else None
    land = read_land(scenario, ledger, scratch)
    shaking = read_shaking(scenario.shaking, land.soil.mesh, land.extent.codes, ledger)
    plan = Plan(scenario, land.soil.take(land.extent.codes[:1]).borehole_id is not None)
    for text in assumptions(plan):
        ledger.assume(text)
    if record is not None and scenario.assessment.max_slice_m > _THICKEST_SHAKEN_M:
        ledger.warn(_THICK_SLICES.fill(m=scenario.assessment.max_slice_m))
    names = land.areas.names if land.areas else ()
    job = Job(plan=plan, soils=land.soil.soils, curves=land.curves, record=record, area_names=names)
    return Inputs(job, land, shaking, ledger)


def read_record(scenario: Scenario, ledger: Ledger) -> Motion:
    motion = scenario.motion
    if motion.record is None:
        return synthetic_motion(scenario.assessment.motion_type)
    return read_motion(motion.record, motion.dt_s, motion.unit, ledger)


def read_land(scenario: Scenario, ledger: Ledger, scratch: Path) -> Land:
    settings, areas = scenario.soil, read_areas(scenario.grid, ledger)
    parts = extent.outlines(scenario, areas)
    names, curves = read_soil_names(settings, ledger), read_curves(settings, ledger)
    mesh = MESHES[scenario.grid.mesh] if scenario.grid.mesh else None
    if settings.boreholes:
        mesh = mesh or MESHES[_BOREHOLE_MESH]
        landforms = read_landforms(settings, mesh, ledger)
        within = extent.within_reach(parts, mesh, settings.fill_radius_m) if parts else None
        soil = read_boreholes(settings, mesh, names, ledger, within, landforms)
    else:
        curve_names = [curve.name for curve in curves]
        water = scenario.assessment.water_unit_weight_kn_m3
        soil = read_soil_table(settings, mesh, names, curve_names, ledger, scratch, water)
        landforms = read_landforms(settings, soil.mesh, ledger)
    if parts:
        cells = extent.cover(scenario, soil.mesh, parts)
    else:
        cells = Extent(soil.codes, np.full(len(soil.codes), -1, np.int32))
    _account_for_soil(scenario, soil, cells.codes, ledger)
    extent.check_span(scenario, soil.mesh, cells.codes)
    extent.check_crs(scenario, soil.mesh, cells.codes, ledger)
    return Land(soil, cells, areas, landforms, curves)


def _account_for_soil(scenario: Scenario, soil: SoilSource, codes: Ints, ledger: Ledger) -> None:
    inside = int(np.count_nonzero(find(codes, soil.codes) >= 0))
    if not inside:
        raise InputError(
            "no cell of the map has soil data",
            "Check that the soil data, the mesh and the extent under [grid] belong together.",
            scenario._file or "",
            "[soil]",
        )
    told = Text(
        "Cells of {mesh} on the map: {cells:,}. With soil data, usable or not: {inside:,}.",
        "地図は{mesh}メッシュ{cells:,}個で、そのうち{inside:,}個に地盤データ（使えないものを含む）がある。",
    )
    ledger.understand(told.fill(cells=len(codes), mesh=soil.mesh.name, inside=inside))
    if outside := len(soil.codes) - inside:
        told = Text(
            "{outside:,} cells with soil data lie outside the extent, and are not mapped.",
            "地盤データのある{outside:,}メッシュは対象範囲の外にあり、地図に含めない。",
        )
        ledger.warn(told.fill(outside=outside))


def _some(sites: Sites, index: Ints) -> Sites:
    per_site: dict[str, Any] = {
        name: v for name, v in vars(sites).items() if isinstance(v, np.ndarray)
    }
    return replace(sites, **{name: values[index] for name, values in per_site.items()})
