"""The exhibits as PDFs."""
