"""The whole calculation as steps: method choice, sums, largest gain, least distance, verdicts.

It is stated once for any rule set, and knows no device. Python, the workbook and the browser each
run these same steps.
"""
