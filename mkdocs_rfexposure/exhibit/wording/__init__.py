"""Wording for manuals and labels, and the languages that it comes in."""
