"""From a `Device` to an `Assessment`: runs the calculation, and reviews its results."""
