"""A device held against an earlier state of itself, from git or from a record."""
