"""One module for each rule set: its tables, methods, citations and wording."""
