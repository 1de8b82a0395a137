"""A soil table's columns, checked and set down on disk in order."""

from collections.abc import Callable
from pathlib import Path

import numpy as np

from hazardmap._arrays import Bools, Ints, find, offsets_of
from hazardmap._readers.soil_table import checks
from hazardmap._readers.soil_table.checks import Checks, Part
from hazardmap._readers.soil_table.layers import LayerReader
from hazardmap._readers.soil_table.ordering import RUN_ROWS, Sorter, position_of
from hazardmap._readers.soil_table.schema import PER_COLUMN
from hazardmap._readers.soil_table.spool import Fields, Spool
from hazardmap._readers.soil_table.strays import Strays
from hazardmap._readers.table import Batch, Table
from hazardmap._soil.types import SoilTypes

_NOT_LAYERS = ("position", "row", *PER_COLUMN)
_CHECKED = (*_NOT_LAYERS, "bottom_m")
_MAX_PART_ROWS = 4 * RUN_ROWS


class Store:
    """Columns by rising key: a mesh code, or the number of an id. Call `fill`, then `check`."""

    def __init__(self, table: Table, label: Callable[[int], str], scratch: Path) -> None:
        self.table, self.label = table, label
        self.keys: Ints = np.empty(0, np.int64)
        self.sound: Bools = np.empty(0, bool)
        self.spoilt: Ints = np.empty(0, np.int64)
        """Keys that have a skipped row. One with no other row is not among `keys`."""
        self.columns = Spool(scratch)
        """One value a column."""
        self._scratch, self._sorter, self._strays = scratch, Sorter(scratch), Strays()
        self._layers = self._sorter.spool
        self._any_light = False

    def fill(
        self, keys_of: Callable[[Batch], Ints], reader: LayerReader, water_kn_m3: float
    ) -> None:
        spoilt = [self.spoilt]
        for batch in self.table.batches():
            keys, rows = keys_of(batch), reader.read(batch)
            rows["row"] = batch.rows.astype(np.uint32)
            if not (good := batch.settle()).all():
                lost = keys < 0
                self._strays.add(batch.rows[lost], rows["top_m"][lost], rows["bottom_m"][lost])
                spoilt.append(keys[~good & ~lost])
                keys, rows = keys[good], {name: values[good] for name, values in rows.items()}
            rows["position"] = position_of(keys, rows.pop("top_m"))
            self._any_light |= bool(np.any(rows.get("unit_weight_kn_m3", np.inf) <= water_kn_m3))
            self._sorter.add(rows)
        self._sorter.flush()
        self.spoilt = np.unique(np.concatenate(spoilt))

    def check(self, soils: SoilTypes, water_kn_m3: float) -> None:
        sorter, names = self._sorter, list(self._sorter.spool.dtypes)
        if not sorter.in_order:
            self._layers = Spool(self._scratch)
        elif not self._any_light:
            names = [name for name in names if name in _CHECKED]
        keys, sound, start = [self.keys], [self.sound], 0
        for spans in sorter.parts():
            if sum(stop - start for start, stop in spans) > _MAX_PART_ROWS:
                raise self.table.error(
                    f"a column has {checks.TOO_MANY_LAYERS}", checks.TOO_MANY_CURE
                )
            part = Part.of(sorter.read(spans, names))
            if not sorter.in_order:
                self._layers.append({n: part.rows[n] for n in names if n not in _NOT_LAYERS})
            keys.append(part.keys)
            sound.append(self._check_part(part, start, soils, water_kn_m3))
            start += part.offsets[-1]
        sorter.spool.discard(
            n for n in sorter.spool.dtypes if n in _NOT_LAYERS or not sorter.in_order
        )
        self.keys, self.sound = np.concatenate(keys), np.concatenate(sound)
        self._refuse_shortened()

    def layers(self, index: Ints) -> tuple[Ints, Fields]:
        """The offsets and the layers of columns, given in rising order."""
        start, count = (self.columns.gather(name, index) for name in ("start", "count"))
        offsets = offsets_of(count)
        if np.array_equal(start - start[0], offsets[:-1]):
            span = [(int(start[0]), int(start[0] + offsets[-1]))]
            return offsets, {name: self._layers.read(name, span) for name in self._layers.dtypes}
        rows = np.repeat(start - offsets[:-1], count) + np.arange(offsets[-1])
        return offsets, {name: self._layers.gather(name, rows) for name in self._layers.dtypes}

    def _check_part(self, part: Part, start: int, soils: SoilTypes, water_kn_m3: float) -> Bools:
        check = Checks(part, self.table, find(self.spoilt, part.keys) < 0, self.label)
        check.layers_join()
        self._strays.see(part)
        rows, embankment_m = part.rows, np.nan_to_num(check.one_value("embankment_m"))
        columns: Fields = {
            "start": start + part.first,
            "count": part.counts,
            "row": rows["row"][part.first],
            "depth_m": rows["bottom_m"][part.last],
            "water_table_m": check.one_value("water_table_m"),
            "embankment_m": embankment_m,
            "floating_water_m": checks.floating_water_m(part, soils, embankment_m, water_kn_m3),
        }
        joins = {"flags": np.bitwise_or, "borehole_id": np.maximum, "borehole_distance_m": np.fmax}
        columns |= {n: join.reduceat(rows[n], part.first) for n, join in joins.items() if n in rows}
        self.columns.append(columns)
        return check.sound

    def _refuse_shortened(self) -> None:
        for key, last_row, stray_row in self._strays.suspects():
            at = np.searchsorted(self.keys, key)
            if self.sound[at]:
                self.sound[at] = False
                cause = f"{self.label(key)} ends here, but skipped row {stray_row} may continue it"
                self.table.invalid(cause, f"Correct row {stray_row}.", last_row)
