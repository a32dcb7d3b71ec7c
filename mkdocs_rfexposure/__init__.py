"""RF exposure calculations from TOML declarations.

What this module exports is the whole public Python surface. Every other module is internal.
"""

from .assessment.assessment import Assessment, assess
from .assessment.findings import Finding
from .assessment.results import ModeResult, RuleResult, SetResult
from .declarations.loading import load_device
from .declarations.model.device import Device
from .declarations.problems import DeclarationError, Problem
from .graph.verdicts import Verdict

__all__ = [
    "Assessment",
    "DeclarationError",
    "Device",
    "Finding",
    "ModeResult",
    "Problem",
    "RuleResult",
    "SetResult",
    "Verdict",
    "assess",
    "load_device",
]
