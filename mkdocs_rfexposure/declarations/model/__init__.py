"""The device that results."""
