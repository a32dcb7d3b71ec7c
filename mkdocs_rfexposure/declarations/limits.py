"""Sizes past which input is refused at once. All lie far above real use."""

FILE_BYTES = 1_000_000
NESTING = 16
EXTENDS_DEPTH = 16
EXTENDED_FILES = 64
RADIOS = 100
MODES = 2000
ROWS = 4000
"""Modes, times their alternative antennas, times their frequency ranges."""
SETS = 200
LIST_ITEMS = 200
GAIN_BANDS = 40
CHAINS = 1024
NAME_CHARACTERS = 200
TEXT_CHARACTERS = 4000
UNCHECKED = 100
