"""Sizes past which text and tables are refused at once. All are well above real use."""

MAX_TEXT_BYTES = 256 * 2**20
"""A text file that is read whole. Tables are streamed instead."""
MAX_TABLE_BYTES = 64 * 2**30
MAX_TABLE_ROWS = 2_000_000_000
MAX_TABLE_COLUMNS = 2_000
MAX_LINE_BYTES = 2**20
MAX_WORKBOOK_BYTES = 2**30
"""Once unzipped. A worksheet is held in memory."""
MAX_WORKSHEET_CELLS = 50_000_000
"""In the rectangle that holds a worksheet's values."""
MAX_HEADER_ROW = 200
MAX_REJECTED_ROWS = 100_000
"""Rows of one table that ``--skip-invalid`` lists before it gives up."""
MAX_LAYERS = 2_000
"""In one soil column."""
MAX_SOIL_NAMES = 100_000
MAX_BOREHOLE_BYTES = 32 * 2**20
"""One borehole XML or soil-test list."""
MAX_BOREHOLE_DEPTH_M = 1_000
MAX_BOREHOLE_RECORDS = 2_000
"""Of one kind, such as penetration tests, in one hole."""
MAX_ZIP_NESTING = 3
MAX_ZIP_EXPANSION = 200
"""How many times its own size a zip may expand to, once past `FREE_ZIP_BYTES`."""
FREE_ZIP_BYTES = 256 * 2**20
MAX_INNER_ZIP_BYTES = 2**30
"""A zip inside a zip is held in memory."""

MAX_PIXELS_A_CELL = 2**25
"""Under one cell, with ``sampling = "max"``."""
MAX_STATIONS = 8_000
"""Kriging holds a square matrix of them. Japan's networks have about 6,000 together."""
MAX_RECORD_SAMPLES = 1_000_000
"""In one component."""
MAX_VECTOR_BYTES = 2 * 2**30
"""A Shapefile, or a zip of GIS files once unzipped."""
MAX_MAP_CELLS = 40_000_000
"""All of Japan is six million at 250 m."""
MAX_MAP_SPAN = 600_000_000
"""Cells in the rectangle round a map, which its rasters cover."""
