from tests.pages.conftest import browser, in_browser, open_page, served

__all__ = ["browser", "in_browser", "open_page", "served"]
