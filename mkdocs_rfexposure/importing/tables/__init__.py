"""From grids of text to rows: finds the tables, and understands their headings and names."""
