"""The evaluations that rule sets share. Each rule set brings its own limits."""
