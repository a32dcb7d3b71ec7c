"""A small expression type, and the walks that turn it into numbers, cells, notation and JSON."""
