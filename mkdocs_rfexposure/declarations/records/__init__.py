"""Records of what was filed: where they lie, and their format."""
