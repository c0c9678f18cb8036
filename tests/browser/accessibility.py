from axe_playwright_python.sync_playwright import Axe

_RULES = {"runOnly": ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa", "best-practice"]}


def check_page(page, part=None):
    """It passes axe at WCAG 2.2 AA, and needs no sideways scrolling."""
    page.wait_for_load_state()
    found = Axe().run(page, part, _RULES)
    assert found.violations_count == 0, f"{page.url}\n{found.generate_report()}"
    assert page.evaluate("document.documentElement.scrollWidth") == page.viewport_size["width"], page.url
