"""Limits on a fleet file, far above real use. Past them comes a refusal, not a long wait."""

MAX_ROWS = 50_000_000
MAX_COLUMNS = 1000
MAX_CELL_LENGTH = 10_000
MAX_WHOLE_FILE_BYTES = 4_000_000_000
"""For what must be read in one piece: JSON, XML, an unpacked workbook and standard input."""
MAX_DEPTH = 32
"""Of objects and lists in JSON, or of elements in XML."""
MAX_SHEET_CELLS = 200_000_000
MAX_AGE = 200
HEADER_SEARCH_ROWS = 50
SHEET_ROWS = 1_048_576
