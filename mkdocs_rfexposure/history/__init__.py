"""Declarations at earlier git revisions, and what has changed since."""
