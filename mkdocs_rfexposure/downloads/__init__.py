"""The files that a reader takes away: workbooks and PDFs."""
