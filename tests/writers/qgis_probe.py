"""Run by QGIS's own Python: say, as JSON, how QGIS draws each layer of an output folder."""

import json
import os
import sys
from pathlib import Path

from qgis import core
from qgis.PyQt.QtCore import QSize


def picture(layer, extent, width, height):
    settings = core.QgsMapSettings()
    settings.setLayers([layer])
    settings.setDestinationCrs(layer.crs())
    settings.setExtent(extent)
    settings.setOutputSize(QSize(width, height))
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    return job.renderedImage()


def colours_inside(layer, feature):
    """Every colour that QGIS paints in the middle of a cell."""
    extent = feature.geometry().boundingBox()
    extent.scale(0.5)
    image = picture(layer, extent, 24, 24)
    return sorted({image.pixelColor(x, y).name() for x in range(24) for y in range(24)})


def vector(path, name):
    layer = core.QgsVectorLayer(f"{path}|layername={name}", name, "ogr")
    renderer = layer.renderer()
    entries = renderer.rootRule().children() if renderer.type() == "RuleRenderer" else []
    rules = [rule for rule in entries if rule.symbol()]
    drawn = {feature.id(): [] for feature in layer.getFeatures()}
    for rule in rules:
        for feature in layer.getFeatures(rule.filterExpression()):
            drawn[feature.id()].append(rule.label())
    cells = list(layer.getFeatures())[:12] if name == "map_shake" else []
    return {
        "renderer": renderer.type(),
        "crs": layer.crs().authid(),
        "indexed": layer.hasSpatialIndex() == core.QgsFeatureSource.SpatialIndexPresent,
        "labelled": layer.labelsEnabled(),
        "legend": [rule.label() for rule in entries],
        "aliases": {field.name(): field.alias() for field in layer.fields()},
        "named": {f.name(): f.editorWidgetSetup().config().get("map") for f in layer.fields()},
        "drawn": list(drawn.values()),
        "painted": [colours_inside(layer, cell) for cell in cells],
    }


def raster(path):
    layer = core.QgsRasterLayer(str(path), path.stem)
    width, height = layer.width(), layer.height()
    block = layer.renderer().block(1, layer.extent(), width, height)
    return {
        "renderer": layer.renderer().type(),
        "legend": [label for label, _ in layer.legendSymbologyItems()],
        "pixels": [[f"{block.color(y, x):08x}" for x in range(width)] for y in range(height)],
    }


def main(folder, answer):
    package = folder / "hazard.gpkg"
    listed = core.QgsProviderRegistry.instance().querySublayers(str(package))
    layers = {layer.name(): vector(package, layer.name()) for layer in listed}
    layers.update({path.name: raster(path) for path in folder.glob("*.tif")})
    answer.write_text(json.dumps(layers), encoding="utf-8")


if __name__ == "__main__":
    application = core.QgsApplication([], False)
    application.initQgis()
    main(*map(Path, sys.argv[1:]))
    os._exit(0)  # QGIS may crash while it tears its providers down.
