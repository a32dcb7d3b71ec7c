"""From the bytes of each format to grids of text."""
