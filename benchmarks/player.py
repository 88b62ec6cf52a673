"""How the player feels, measured in real JupyterLab in Chromium. Prints Markdown.

Usage: make bench-player
       python benchmarks/player.py glide    (with tests on the path: only the frame rates)
"""

import json
import statistics
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import jupyterlab_driver as driver
from frames import in_picture
from jupyterlab_driver import run_cell, wait_for_frames
from playwright.sync_api import Locator, Page, sync_playwright

import fpdc_edu as fe

Row = tuple[str, str]

# The first player in a kernel loads fonts and the widget's script, so it is timed apart.
IMPORTS = """
import gc, numpy as np, psutil, sklearn.cluster
import fpdc_edu as fe, fpdc_edu.widgets
data = fe.datasets.contaminated()
big = np.resize(data.X, (100_000, 7)) + np.random.default_rng(0).normal(size=(100_000, 7))
"""
PAPER = "fe.play(fe.fpdc_steps(data, 4, init='random', random_state=0))"
MANY_POINTS = "fe.play(fe.fpdc_steps(big, 4, random_state=0))"
MANY_STATES = "fe.play(fe.pdc_steps(data, 4, tol=0, max_iter=999, random_state=0))"
# With two factors the field is drawn too, so this is the most that a glide has to do.
GLIDING = "fe.play(list(fe.fpdc_steps(big[:2000], 4, 2, init='random', random_state=0))[:1])"
MEMORY = """
from matplotlib.figure import Figure
gc.collect()
print([psutil.Process().memory_info().rss / 1e6, sum(type(o) is Figure for o in gc.get_objects())])
"""

DELAY_THE_KERNEL = """
const send = WebSocket.prototype.send;
window.kernelDelay = 0;
WebSocket.prototype.send = function (data) {
  if (window.kernelDelay) setTimeout(() => send.call(this, data), window.kernelDelay);
  else send.call(this, data);
};
const paint = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
const until = async (test) => { while (!test()) await new Promise((done) => setTimeout(done, 1)); };
window.timed = async (act, test) => {
  const started = performance.now();
  act();
  await until(test);
  await paint();
  return performance.now() - started;
};
"""
FIRST_PICTURE = """n => {
  const notebook = jupyterapp.shell.currentWidget.content;
  notebook.activeCellIndex = n;
  const find = () => notebook.widgets[n].node.querySelector(".fpdc-player[data-frame]");
  const old = find();
  const run = () => jupyterapp.commands.execute("notebook:run-cell");
  return timed(run, () => find() && find() !== old);
}"""
KERNEL_AT_REST = """() => new Promise((done) => {
  const { statusChanged } = jupyterapp.shell.currentWidget.sessionContext;
  const { kernel } = jupyterapp.shell.currentWidget.sessionContext.session;
  let timer;
  const wait = () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (kernel.status !== "idle") return wait();
      statusChanged.disconnect(wait);
      done();
    }, 150 + window.kernelDelay);
  };
  statusChanged.connect(wait);
  wait();
})"""
SCRUB = """async (root, order) => {
  const slider = root.querySelector(".fpdc-scrubber"), times = [];
  for (const index of order) {
    const act = () => { slider.value = index; slider.dispatchEvent(new Event("input")); };
    times.push(await timed(act, () => root.dataset.frame == index));
  }
  return times;
}"""
PLAY = """async (root) => {
  const seen = new Map(), last = root.querySelector(".fpdc-scrubber").max;
  const watcher = new MutationObserver(() => seen.set(root.dataset.frame, performance.now()));
  watcher.observe(root, { attributeFilter: ["data-frame"] });
  root.querySelector(".fpdc-speed").value = 30;
  await timed(() => root.querySelector(".fpdc-play").click(), () => seen.has(last));
  const times = [...seen.values()];
  return 1000 * (times.length - 1) / (times.at(-1) - times[0]);
}"""
GLIDE = """async (root) => {
  const picture = root.querySelector(".fpdc-picture"), gaps = [];
  root.querySelector(".fpdc-play").click();
  for (let last; Number(root.dataset.frame) < 8; ) {
    const now = await new Promise(requestAnimationFrame);
    if (last) gaps.push(now - last);
    last = "gliding" in picture.dataset && now;
  }
  return gaps;
}"""
DRAG = """async (root, [x, y]) => {
  const [stage, picture] = root.querySelectorAll(".fpdc-stage, .fpdc-picture"), times = [];
  for (let i = 1; i <= 30; i++) {
    const before = picture.ariaLabel, started = performance.now();
    const move = new PointerEvent("pointermove", { clientX: x + 4 * i, clientY: y + 2 * i });
    const followed = await timed(() => stage.dispatchEvent(move), () => true);
    await timed(() => {}, () => picture.ariaLabel !== before);
    times.push([followed, performance.now() - started]);
  }
  return times;
}"""


def spread(times: Sequence[float]) -> str:
    return f"median {statistics.median(times):.0f} ms, worst {max(times):.0f} ms"


def printed(page: Page, number: int) -> Any:
    return json.loads(driver.printed(page, number))


def first_picture(page: Page, number: int) -> tuple[Locator, float]:
    page.evaluate(KERNEL_AT_REST)
    duration = page.evaluate(FIRST_PICTURE, number)
    player = page.locator(".jp-Notebook .jp-Cell").nth(number).locator(".fpdc-player")
    player.scroll_into_view_if_needed()
    return player, duration


def feel(player: Locator, name: str) -> Iterator[Row]:
    started = time.perf_counter()
    wait_for_frames(player)
    count = int(player.get_by_role("slider").get_attribute("max") or 0) + 1
    yield f"{name}: loading ({count:,} frames)", f"{time.perf_counter() - started:.1f} s"
    player.page.evaluate(KERNEL_AT_REST)
    yield f"{name}: until all are sharp", f"{time.perf_counter() - started:.1f} s"
    held = min(count, 400)
    order = [*range(1, 15), *((37 * i) % held for i in range(1, 15)), 0]
    yield f"{name}: stepping and scrubbing", spread(player.evaluate(SCRUB, order))
    if count == held:
        yield f"{name}: playback at 30 a second", f"{player.evaluate(PLAY):.1f} frames a second"


def gliding(page: Page, lab: driver.Lab) -> Iterator[Row]:
    """Through a turn, a projection and five steps, with the bitmaps changing under the marks."""
    lab.open(page, lab.write(IMPORTS, GLIDING))
    run_cell(page, 0)
    player, _ = first_picture(page, 1)
    wait_for_frames(player)
    page.evaluate(KERNEL_AT_REST)
    gaps = player.evaluate(GLIDE)
    yield "2,000 points gliding", f"{1000 / statistics.mean(gaps):.1f} frames a second"
    yield "2,000 points gliding: between frames", spread(gaps)
    driver.shut_down_kernels(page)


def exports(folder: Path) -> Iterator[Row]:
    """The tour's three players."""
    groups, digits = fe.datasets.four_groups(), fe.datasets.digits()
    for name, steps in {
        "PDC on a plane": fe.pdc_steps(groups, 4, init="random", random_state=0),
        "PDC on digits": fe.pdc_steps(digits, 5, random_state=0),
        "FPDC on digits": fe.fpdc_steps(digits, 5, init="random", random_state=0),
    }.items():
        player = fe.play(list(steps))
        player.save(folder / "run.html")
        size, seconds = (folder / "run.html").stat().st_size, sum(player._outline["pace"]) / 1000
        yield name, f"{player.n_frames} | {seconds:.0f} s | {size / 1e6:.2f} MB"


def measure(page: Page, lab: driver.Lab) -> Iterator[Row]:
    ground = "ground = fe.playground('contaminated', method='FPDC')\nground"
    center = "import json; print(json.dumps(ground.player._outline['first'] | {'picture': 0}))"
    lab.open(page, lab.write(IMPORTS, PAPER, MANY_POINTS, MANY_STATES, ground, center, MEMORY))
    run_cell(page, 0)

    player, duration = first_picture(page, 1)
    yield "First picture, first call in a kernel", f"{duration:.0f} ms"
    yield from feel(player, "Local")
    page.evaluate("kernelDelay = 200")
    player, duration = first_picture(page, 1)
    yield "First picture, 200 ms delay", f"{duration:.0f} ms"
    yield from feel(player, "200 ms delay")
    page.evaluate("kernelDelay = 0")

    reruns = [first_picture(page, 1)[1] for _ in range(5)]
    wait_for_frames(player)
    page.evaluate(KERNEL_AT_REST)
    before = printed(page, 6)
    reruns += [first_picture(page, 1)[1] for _ in range(15)]
    wait_for_frames(player)
    page.evaluate(KERNEL_AT_REST)
    after = printed(page, 6)
    yield "First picture, re-running the cell", spread(reruns)
    yield (
        "Kernel after 15 more re-runs",
        f"{after[0] - before[0]:+.0f} MB, {after[1] - before[1]:+d} figures",
    )

    player, _ = first_picture(page, 4)
    wait_for_frames(player)
    page.evaluate(KERNEL_AT_REST)
    spot = driver.on_picture(player, in_picture(printed(page, 5), "centers")[0].tolist())
    page.mouse.move(*spot)
    page.mouse.down()
    followed, recoloured = zip(*player.evaluate(DRAG, spot), strict=True)
    yield "Dragging a centre: it follows", spread(followed)
    yield "Dragging a centre: the points are recoloured", spread(recoloured)
    page.mouse.up()
    wait_for_frames(player)

    for number, name in [(2, "100,000 points"), (3, "1,000 states")]:
        player, duration = first_picture(page, number)
        yield f"{name}: first picture", f"{duration:.0f} ms"
        yield from feel(player, name)


def main() -> None:
    columns, whole = [], sys.argv[1:] != ["glide"]
    with (
        tempfile.TemporaryDirectory() as folder,
        driver.serve(Path(folder)) as lab,
        sync_playwright() as playwright,
    ):
        browser = driver.launch(playwright)
        for ratio in (1, 2):
            screen = {"viewport": {"width": 1280, "height": 720}, "device_scale_factor": ratio}
            page = browser.new_page(**screen)
            page.add_init_script(DELAY_THE_KERNEL)
            columns.append(dict([*gliding(page, lab), *(measure(page, lab) if whole else [])]))
            driver.shut_down_kernels(page)
            page.close()
        saved = list(exports(Path(folder))) if whole else []
    print("| What | At 1× | At 2× |\n| --- | --- | --- |")
    for what in columns[0]:
        print(f"| {what} | {columns[0][what]} | {columns[1][what]} |")
    if saved:
        print("\n| The tour's | Frames | Plays in | Saved page |\n| --- | --- | --- | --- |")
        print("\n".join(f"| {name} | {figures} |" for name, figures in saved))


if __name__ == "__main__":
    main()
