"""Recalculates the results that a report prints, from its own inputs."""
