"""JupyterLab, and a page to open it in."""

import jupyterlab_driver as driver
import pytest


@pytest.fixture(scope="module")
def lab(browser, tmp_path_factory):
    with driver.serve(tmp_path_factory.mktemp("lab")) as lab:
        yield lab


@pytest.fixture
def screen():
    """How the page's screen differs from a projector's. A test may parametrize it."""
    return {}


@pytest.fixture
def page(browser, screen):
    """Any error in the console fails the test, unless it holds a text in `page.expected`."""
    page = browser.new_page(**{"viewport": {"width": 1280, "height": 720}, **screen})
    errors, page.expected = [], []
    page.on("pageerror", lambda error: errors.append(str(error)))
    page.on("console", lambda line: line.type == "error" and errors.append(line.text))
    yield page
    unexpected = [e for e in errors if not any(text in e for text in page.expected)]
    if page.url.startswith("http"):
        driver.shut_down_kernels(page)
    page.close()
    assert unexpected == []
