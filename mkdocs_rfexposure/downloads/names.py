"""The names of a device's downloads, on a site and from `rfexposure report` alike."""


def workbook_name(device_id: str) -> str:
    return f"{device_id}.xlsx"


def pdf_name(device_id: str, rule_id: str = "") -> str:
    """Without a rule set, this is the file that holds all reports."""
    return f"{device_id}-{rule_id}.pdf" if rule_id else f"{device_id}.pdf"
