"""Coordinates between a file's own system and the mesh's."""

from pathlib import Path

from pyproj import CRS, Transformer, network
from pyproj.exceptions import ProjError

from hazardmap import _mesh
from hazardmap._arrays import Bools, Floats
from hazardmap._errors import InputError


def transformer_from(crs: object, file: Path) -> Transformer:
    """Takes x (east) and y (north) in `crs` to JGD2011 longitude and latitude."""
    network.set_network_enabled(False)  # or PROJ may fetch datum grids
    try:
        return Transformer.from_crs(CRS.from_user_input(crs), _mesh.CRS, always_xy=True)
    except ProjError:
        raise InputError(
            "its coordinate system (CRS) is unknown or is not tied to the earth",
            "Assign the right one in a GIS.",
            file,
        ) from None


def in_japan(lon: Floats, lat: Floats) -> Bools:
    """Whether points lie in the box that the mesh covers. NaN does not."""
    return (lon >= 122) & (lon < 155) & (lat >= 20) & (lat < 140 / 3)
