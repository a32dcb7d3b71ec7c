"""What one rule set's report says, in the order of a lab report. The PDFs print this."""
