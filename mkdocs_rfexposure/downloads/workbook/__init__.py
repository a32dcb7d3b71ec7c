"""A device's calculation sheet, and the portal's summary workbook."""
