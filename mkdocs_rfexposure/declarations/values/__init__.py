"""Reads the keys of one file, and the quantities in them."""
