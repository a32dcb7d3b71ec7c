"""From a spreadsheet's power table to the text of a declaration."""
