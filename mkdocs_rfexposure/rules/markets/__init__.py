"""One module for each rule set: its tables, methods and citations."""
