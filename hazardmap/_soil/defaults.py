"""The values that stand in for soil with no tests.

The rows from topsoil to sandy gravel are those of PWRI Technical Note 4280 (2014). The last four
are hazardmap's own.
"""

from math import nan

from hazardmap._soil.types import Group, SoilType

DEFAULTS: dict[str, SoilType] = {
    soil.name: soil
    for soil in (
        SoilType("topsoil", Group.TOPSOIL, 17.0, 15.0, 0.02, 80.0),
        SoilType("silt", Group.SILT, 17.5, 15.5, 0.025, 75.0),
        SoilType("sandy silt", Group.SANDY_SILT, 18.0, 16.0, 0.04, 65.0),
        SoilType("silty fine sand", Group.SAND, 18.0, 16.0, 0.07, 50.0),
        SoilType("very fine sand", Group.SAND, 18.5, 16.5, 0.1, 40.0),
        SoilType("fine sand", Group.SAND, 19.5, 17.5, 0.15, 30.0),
        SoilType("medium sand", Group.SAND, 20.0, 18.0, 0.35, 10.0),
        SoilType("coarse sand", Group.SAND, 20.0, 18.0, 0.6, 0.0),
        SoilType("sandy gravel", Group.GRAVEL, 21.0, 19.0, 2.0, 0.0),
        SoilType("clay", Group.CLAY, 16.5, 14.5, 0.005, 95.0),
        SoilType("organic soil", Group.ORGANIC, 13.0, 12.0, 0.005, 90.0),
        SoilType("rock", Group.ROCK, 22.0, 22.0, nan, nan),
        SoilType("pavement", Group.PAVEMENT, 22.0, 22.0, nan, nan),
    )
}
