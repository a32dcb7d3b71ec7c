"""Lays a declaration over the files that it extends, and resolves its modes."""
