"""What each `rfexposure` command does. `cli.py` only reads their arguments."""
