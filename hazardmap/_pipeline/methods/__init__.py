"""The methods, by the names that scenarios use."""

from hazardmap._pipeline.methods.base import Method
from hazardmap._pipeline.methods.displacement import Displacement
from hazardmap._pipeline.methods.effective_stress import EffectiveStress
from hazardmap._pipeline.methods.nonlinear import Nonlinear
from hazardmap._pipeline.methods.pga import Pga
from hazardmap._pipeline.methods.shake import Shake
from hazardmap._pipeline.methods.si import Si

METHODS: dict[str, Method] = {
    method.name: method
    for method in (
        Shake(),
        Si(),
        Pga(),
        Nonlinear(),
        EffectiveStress(),
        Displacement(),
    )
}
