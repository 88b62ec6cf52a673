"""The site, built as a draft and opened in Chromium: the book from file://, the rest served."""

import io
import json
import os
import re
import shutil
from contextlib import redirect_stdout
from functools import cache
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit
from zipfile import ZipFile

import build_site
import nbformat
import pytest
import site_driver
from bs4 import BeautifulSoup
from helpers import ROOT
from jupyterlab_driver import CHROMIUM
from PIL import Image
from playwright.sync_api import expect
from public_names import everything
from site_driver import PATIENCE, PYODIDE, finished_cells, glides, open_lesson, printed, start_all
from website import book, live, reference, runtime

pytestmark = pytest.mark.skipif(
    not (CHROMIUM and shutil.which("npm")) and not os.environ.get("CI"),
    reason="needs Chromium and npm",
)
needs_pyodide = pytest.mark.skipif(
    not PYODIDE.is_dir(), reason="needs Pyodide's wheels: see scripts/pyodide_for_tests.py"
)

LESSONS = sorted((ROOT / "notebooks").glob("*.ipynb"))
SOURCES = [*book.course(), *book.manual()]
DESKTOP, PHONE = {"width": 1280, "height": 720}, {"width": 390, "height": 844}
OWN_TABLE = """
import io, pandas as pd, fpdc_edu as fe
workbook = io.BytesIO()
pd.DataFrame(fe.datasets.four_groups().X, columns=["across", "up"]).to_excel(workbook, index=False)
data = fe.read_table(workbook.getvalue())
model = fe.AdaptiveFPDC(4, random_state=0).fit(data)
print(data.shape, fe.assess(data, model).verdict)
*_, step = fe.textbook.pdc(data.X, data.X[::113])
*_, last = fe.textbook.fpdc(data.X, data.X[::113], 2)
print(round(step["jdf"]), round(last["jdf"]))
"""


def page_of(source):
    return source.relative_to(ROOT).with_suffix(".html").as_posix()


REFERENCE = [name.replace(".rst", ".html") for name in reference.pages()]
PAGES = ["index.html", "search.html", *map(page_of, SOURCES), *REFERENCE]
each_lesson = pytest.mark.parametrize("lesson", LESSONS, ids=lambda lesson: lesson.stem)


@pytest.fixture(scope="module")
def site(browser, tmp_path_factory):
    """All its tests run with the browser's, so that it is built once."""
    folder = tmp_path_factory.mktemp("host") / "a course"  # below the top, as on GitHub Pages
    build_site.build(folder, PYODIDE if PYODIDE.is_dir() else runtime.OFFICIAL, draft=True)
    yield folder
    shutil.rmtree(folder)


@pytest.fixture
def reader(browser):
    with browser.new_context(viewport=DESKTOP) as context:
        yield Reader(context.new_page())


class Reader:
    """A tab that notes what it loads and what goes wrong, and lets nothing off the machine."""

    def __init__(self, page):
        self.page, self.faults, self.files = page, [], set()
        page.on("console", lambda m: m.type == "error" and self.faults.append(f"console: {m.text}"))
        page.on("pageerror", lambda error: self.faults.append(f"script: {error}"))
        page.on("request", lambda r: r.url.startswith("file:") and self.files.add(path_of(r.url)))
        page.context.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), self._refuse)

    def _refuse(self, route):
        self.faults.append(f"outside request: {route.request.url}")
        route.abort()

    def open(self, path):
        self.page.goto(path.as_uri(), wait_until="networkidle")

    def proofread(self):
        """Adds the open page's broken links, and the TeX that a reader would see, to `faults`."""
        addresses = "es => es.map(e => e.href || e.src)"
        for address in self.page.eval_on_selector_all("a[href], img", addresses):
            if address.startswith("file:") and not leads_somewhere(address):
                self.faults.append(f"broken link: {address}")
        self.faults += [f"formula: {tex}" for tex in self.page.evaluate(_UNRENDERED)]
        return self.faults


_UNRENDERED = r"""() => {
    const failed = '.katex-error, .katex [style*="204, 0, 0"], .katex [style*="cc0000"]';
    const formulas = [...document.querySelectorAll(".math")]
        .filter((e) => !e.querySelector(".katex") || e.querySelector(failed));
    const prose = document.body.cloneNode(true);
    prose.querySelectorAll("pre, code, script, style, .math").forEach((e) => e.remove());
    const stray = prose.textContent.match(/\$[^$]{0,200}\$|\\[a-zA-Z]{2,}|\\[([]/g) ?? [];
    return [...formulas.map((e) => e.textContent), ...stray];
}"""


def path_of(address):
    return Path(unquote(urlsplit(address).path))


@cache
def parsed(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def leads_somewhere(address):
    path, parts = path_of(address), urlsplit(address)
    lessons = [
        path.parent.parent / "files" / name for name in parse_qs(parts.query).get("path", [])
    ]
    return all(each.is_file() for each in (path, *lessons)) and (
        not parts.fragment or parsed(path).find(id=unquote(parts.fragment)) is not None
    )


def test_sphinx_has_no_warning(site):
    assert (build_site.WORK / book.WARNINGS).read_text("utf-8") == ""


def test_the_book_has_these_pages_and_no_other(site):
    found = [path.relative_to(site) for path in site.rglob("*.html")]
    apart = {"live", "players", "slides", "_static"}
    assert {path.as_posix() for path in found if path.parts[0] not in apart} == set(PAGES)
    menu = {link["href"] for link in parsed(site / "index.html").select("nav a")}
    assert {*map(page_of, SOURCES), *REFERENCE} <= menu


def test_the_menu_tells_the_core_from_the_electives(site):
    lists = {
        caption.text.strip(): [link["href"] for link in caption.find_next("ul").select("a")]
        for caption in parsed(site / "index.html").select("nav p.caption")
    }
    numbers = {name: re.findall(r"/(\d\d)_", " ".join(links)) for name, links in lists.items()}
    assert numbers["The core"] == ["00", "01", "02", "03", "04", "05", "06", "09"]
    assert numbers["Electives"] == ["07", "08", "10", "11", "12"]


def test_the_reference_has_every_public_name_with_its_example(site):
    entries = {
        entry["id"]: entry.find_next_sibling("dd").text
        for name in REFERENCE
        for entry in parsed(site / name).select("dt.sig[id]")
    }
    assert set(everything()) <= entries.keys()
    assert all(word in entries["fpdc_edu.play"] for word in ("Parameters", "Returns", ">>>"))
    assert "fpdc_edu.FPDC.predict" in entries


@pytest.mark.parametrize("name", PAGES)
def test_a_page_opens_light_and_whole_and_its_players_play(site, reader, name):
    reader.open(site / name)
    assert sum(path.stat().st_size for path in reader.files) < 2e6

    reader.page.set_viewport_size(PHONE)
    reader.page.evaluate("document.querySelectorAll('details').forEach(d => (d.open = true))")
    reader.page.evaluate("scrollTo({ top: 1, behavior: 'instant' })")
    for holder in reader.page.locator(".book-when-reached").all():
        holder.evaluate("e => e.scrollIntoView({ behavior: 'instant' })")
        expect(holder.locator("iframe")).to_be_visible()
        player = holder.frame_locator("iframe").locator(".fpdc-player")
        player.locator(".fpdc-stage").press("End")
        expect(player).to_have_attribute("data-frame", re.compile("^[1-9]"))
    assert reader.page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert reader.proofread() == []


@pytest.mark.parametrize(
    ("planted", "fault"),
    [
        ('<a href="nowhere.html">x</a>', "broken link"),
        ('<a href="index.html#nowhere">x</a>', "broken link"),
        ('<a href="live/lab/index.html?path=nowhere.ipynb">x</a>', "broken link"),
        (r'<span class="math">\frac{1</span>', "formula"),
        (r'<span class="math">\nonsense x</span>', "formula"),
        ("<p>$x_1$</p>", "formula"),
        ("<script>console.error('x')</script>", "console"),
        ("<script>nonsense()</script>", "script"),
    ],
)
def test_the_proofreading_finds_a_planted_fault(site, reader, planted, fault):
    scripts = '<script src="_static/katex/katex.min.js"></script><script src="_static/book.js">'
    page = site / f"planted{abs(hash(planted))}.htm"
    page.write_text(f"<!doctype html><body>{planted}{scripts}</script>")
    reader.page.goto(page.as_uri())
    assert [found.partition(":")[0] for found in reader.proofread()] == [fault]


@each_lesson
def test_a_lesson_keeps_its_pictures_and_folds_and_links_to_its_live_self(site, lesson):
    cells = nbformat.read(lesson, as_version=4).cells
    stored = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    page = parsed(site / page_of(lesson))
    players = sum(data.get("text/plain", "").startswith("Player of") for data in stored)
    assert len(page.select(".book-player")) == players
    assert len(page.select(".cell_output img")) >= sum("image/png" in data for data in stored)
    warned = any(o.get("name") == "stderr" for cell in cells for o in cell.get("outputs", []))
    assert warned or [warning.text for warning in page.select(".stderr")] == []
    folds = sum(cell.source.count("<details") for cell in cells if cell.cell_type == "markdown")
    assert len(page.select("article details:not([open])")) >= folds
    assert not page.select("article details[open], article details :is(.cell, h2)")
    drawing = [code for code in page.select(".cell_input") if "# Drawing:" in code.text]
    assert len(drawing) == sum(cell.source.startswith("# Drawing:") for cell in cells)
    assert all(code.find_parent("details") for code in drawing)
    assert page.select_one(f'a[href="../{live.address(lesson.name)}"]')


def test_the_book_opens_on_an_animation_that_becomes_a_player_with_its_inspector(site, reader):
    reader.open(site / "index.html")
    picture = reader.page.locator(".book-opening img")
    expect(picture).to_be_in_viewport(ratio=0.9)
    assert Image.open(path_of(picture.evaluate("e => e.currentSrc"))).n_frames > 10
    picture.click()
    player = reader.page.frame_locator(".book-player iframe").locator(".fpdc-player")
    expect(player).to_have_attribute("data-frame", re.compile("^[1-9]"))
    player.locator(".fpdc-stage").press("ArrowDown")
    expect(player.locator("td").first).to_be_visible()
    assert glides(player)


def test_on_a_phone_the_menu_opens_and_leads_to_a_lesson(site, reader):
    reader.page.set_viewport_size(PHONE)
    reader.open(site / "index.html")
    reader.page.locator(".primary-toggle:visible").click()
    reader.page.locator(f'.bd-links a[href="{page_of(LESSONS[1])}"]').click()
    expect(reader.page).to_have_url((site / page_of(LESSONS[1])).as_uri())


def test_search_finds_a_lesson_and_a_page_of_the_manual(site, reader):
    reader.open(site / "index.html")
    reader.page.locator(".search-button__button:visible").click()
    reader.page.keyboard.type("tucker3\n")
    reader.page.wait_for_url("**/search.html?q=tucker3")
    for folder in ("notebooks", "docs"):
        expect(reader.page.locator(f'#search-results a[href^="{folder}/"]').first).to_be_visible()
    assert reader.faults == []


def published_texts(site):
    for path in site.rglob("*"):
        if path.name.startswith("fpdc_edu-"):
            with ZipFile(path) as wheel:
                yield from ((name, wheel.read(name)) for name in wheel.namelist())
        elif path.suffix in {".html", ".ipynb", ".md", ".py", ".txt", ".json"}:
            yield path.relative_to(site).as_posix(), path.read_bytes()


def test_no_assignment_and_no_path_of_this_machine_is_published(site):
    assignments = {path.name for path in (ROOT / "assignments").rglob("*.ipynb")}
    private = [b"### BEGIN " + part for part in (b"SOLUTION", b"HIDDEN TESTS")]
    private.append(bytes(ROOT / "fpdc_edu"))
    private.append(b"/ipykernel_")
    leaks = [
        name
        for name, content in published_texts(site)
        if Path(name).name in assignments
        or (not name.startswith("docs/") and any(text in content for text in private))
    ]
    assert leaks == []


def test_from_a_file_the_live_lessons_say_that_they_need_a_server(site, reader):
    reader.page.goto((site / "live" / "lab" / "index.html").as_uri())
    expect(reader.page.get_by_role("status")).to_contain_text("need a web server")


@needs_pyodide
def test_the_first_lesson_runs_live_as_it_does_natively(site, reader):
    page, lesson = reader.page, LESSONS[0]
    with site_driver.serve(site.parent) as host:
        open_lesson(page, f"{host}/{site.name}/{live.address(lesson.name)}")
        expect(page.locator("#fpdc-progress")).to_contain_text("Starting Python")
        start_all(page)
        cells = finished_cells(page)
        expect(page.locator("#fpdc-progress")).to_be_hidden()
        player = page.locator(".fpdc-player").first
        assert glides(player)
        player.locator(".fpdc-stage").press("End")
        expect(player).to_have_attribute("data-frame", re.compile("^[1-9]"))
        page.keyboard.press("ArrowDown")
        expect(player.locator("td").first).to_be_visible()
    stored = [cell for cell in nbformat.read(lesson, 4).cells if cell.cell_type == "code"]
    assert list(map(printed, cells)) == list(map(printed, stored))
    assert reader.faults == []


@needs_pyodide
def test_a_table_is_read_assessed_and_given_to_the_textbook_live(site, reader):
    """None of these is in the first lesson, and Pyodide has our oldest libraries."""
    page, native = reader.page, io.StringIO()
    with site_driver.serve(site.parent) as host:
        open_lesson(page, f"{host}/{site.name}/{live.address(LESSONS[0].name)}")
        replace = "source => MODEL.fromJSON({...MODEL.toJSON(), cells: [source]})"
        cell = nbformat.v4.new_code_cell(OWN_TABLE)
        page.evaluate(replace.replace("MODEL", f"{site_driver.NOTEBOOK}.model"), cell)
        start_all(page)
        (cell,) = finished_cells(page)
    with redirect_stdout(native):
        exec(OWN_TABLE, {})
    assert printed(cell) == native.getvalue()
    assert "separated" in printed(cell)


@needs_pyodide
def test_a_still_opens_its_sliders_live_with_pyodide_on_another_host(site, reader, tmp_path):
    """As the site is built by default, with a second server standing for the official one."""
    links = [
        link
        for lesson in LESSONS
        for link in parsed(site / page_of(lesson)).select(".book-live a")
        if "controls" in link.text
    ]
    shutil.copytree(site / "live", tmp_path / "live", ignore=shutil.ignore_patterns("pyodide"))
    with site_driver.serve(tmp_path) as host, site_driver.serve(PYODIDE) as wheels:
        runtime.assemble(tmp_path / "live" / "pyodide", wheels, build_site.WORK / "wheels")
        lock = json.loads((tmp_path / "live" / "pyodide" / runtime.LOCK).read_text())
        assert lock["packages"]["numpy"]["file_name"].startswith(wheels)
        reader.page.goto(f"{host}/{links[0]['href'].removeprefix('../')}")
        index = int(links[0]["href"].rpartition("=")[2])
        cell = reader.page.locator(".jp-Notebook .jp-Cell").nth(index)
        expect(cell.locator(".widget-image")).to_be_in_viewport(timeout=PATIENCE)
    assert reader.faults == []
