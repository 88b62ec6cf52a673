"""The slides, built by their command and shown by real Chromium from plain files."""

import subprocess
import sys

import nbformat
import pytest
from helpers import ROOT
from playwright.sync_api import expect

SHOWN = "section.present"
CELLS = nbformat.read(ROOT / "slides" / "class.ipynb", as_version=4).cells


def build(*arguments):
    command = [sys.executable, ROOT / "scripts" / "build_slides.py", *arguments]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.fixture(scope="module")
def context(browser):
    return browser.new_context(viewport={"width": 1024, "height": 768}, offline=True)


@pytest.fixture(scope="module")
def slides(context, tmp_path_factory):
    folder = tmp_path_factory.mktemp("slides")
    done = build(folder)
    assert done.returncode == 0, done.stderr
    return folder.rename(folder.with_name("on a memory stick"))


@pytest.fixture
def page(context, slides):
    """The first slide. Any error, or any request outside the folder, fails the test."""
    page, faults = context.new_page(), []
    inside = (slides.as_uri() + "/", "data:", "blob:")
    page.on("request", lambda r: r.url.startswith(inside) or faults.append(r.url))
    page.on("requestfailed", lambda r: "ABORTED" in r.failure or faults.append(r.url))
    page.on("console", lambda m: m.type == "error" and faults.append(m.text))
    page.on("pageerror", lambda error: faults.append(error))
    page.goto((slides / "index.html").as_uri())
    page.wait_for_function("Reveal.isReady()")
    yield page
    page.close()
    assert faults == []


def with_players(page):
    return page.evaluate("Reveal.getSlides().flatMap((s, i) => s.querySelector('iframe') ? i : [])")


def player_on(page, number):
    page.evaluate("n => Reveal.slide(n)", number)
    player = page.frame_locator(f"{SHOWN} iframe").locator(".fpdc-player")
    expect(player).to_have_attribute("data-frame", "0")
    return player


def click(page, control):
    """With the real mouse. Playwright's own click misses in a frame that is scaled."""
    x, y = control.evaluate(
        """control => {
            const box = control.getBoundingClientRect();
            return [(box.x + box.width / 2) / innerWidth, (box.y + box.height / 2) / innerHeight];
        }"""
    )
    frame = page.locator(f"{SHOWN} iframe").bounding_box()
    page.mouse.click(frame["x"] + x * frame["width"], frame["y"] + y * frame["height"])


def test_every_slide_fits_and_has_its_mathematics_typeset(page):
    count = sum(cell.metadata.slideshow.slide_type == "slide" for cell in CELLS)
    assert page.evaluate("Reveal.getTotalSlides()") == count
    for number in range(count):
        page.evaluate("async n => { Reveal.slide(n, 0, 99); await document.fonts.ready }", number)
        slide = page.locator(SHOWN)
        text = slide.inner_text()
        assert not set(text) & set("$\\"), text
        assert slide.evaluate(
            """s => s.scrollHeight <= s.clientHeight
                && [s, ...s.querySelectorAll("pre")].every(e => e.scrollWidth <= e.clientWidth)
                && [...s.querySelectorAll("img")].every(i => i.alt && i.clientHeight > 200)"""
        ), text
    assert page.locator(".katex").count() > 20
    assert page.locator(".katex-error").count() == 0
    assert page.evaluate(
        "[...document.fonts].some(f => f.family === 'KaTeX_Math' && f.status === 'loaded')"
    )


def test_every_animation_plays_with_its_controls_in_sight(page):
    numbers = with_players(page)
    assert len(numbers) == sum("fe.play(" in cell.source for cell in CELLS) > 0
    for number in numbers:
        player = player_on(page, number)
        button = player.get_by_role("button", name="Play")
        expect(button).to_be_in_viewport(ratio=0.99)
        click(page, button)
        expect(player).not_to_have_attribute("data-frame", "0")


def test_a_clicker_steps_a_player_and_then_goes_on(page):
    number = with_players(page)[0]
    player = player_on(page, number)
    click(page, player.get_by_role("slider"))
    page.keyboard.press("Home")
    page.keyboard.press("PageDown")
    expect(player).to_have_attribute("data-frame", "1")
    assert page.evaluate("Reveal.getIndices().h") == number
    page.keyboard.press("End")
    for later in (number + 1, number + 2):
        page.keyboard.press("PageDown")
        page.wait_for_function("n => Reveal.getIndices().h === n", arg=later)


def test_the_notes_are_for_the_speaker_alone(page):
    expect(page.locator(f"{SHOWN} .notes")).to_be_hidden()
    with page.expect_popup() as opened:
        page.keyboard.press("s")
    expect(opened.value.locator(".speaker-controls-notes")).to_contain_text("Minutes 0")
    opened.value.close()


def test_a_folder_of_other_files_is_left_alone(tmp_path):
    (tmp_path / "index.html").write_text("mine")
    assert "holds other files" in build(tmp_path).stderr
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_a_cell_that_fails_stops_the_build(tmp_path):
    cells = [nbformat.v4.new_code_cell("assert 1 > 2, 'no longer true'")]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), tmp_path / "broken.ipynb")
    done = build(tmp_path / "slides", "--notebook", tmp_path / "broken.ipynb")
    assert done.returncode == 1
    assert "no longer true" in done.stderr
    assert not (tmp_path / "slides").exists()
