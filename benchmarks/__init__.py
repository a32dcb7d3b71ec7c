"""Build times, measured against plain MkDocs Material in the same run."""
