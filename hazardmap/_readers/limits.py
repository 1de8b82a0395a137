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
