"""The package under the versions that Google Colab has. Colab's own front end cannot be tested.

`make test-slow` installs requirements.txt in an environment of its own, then this package with no
constraint, and names that environment's Python in COLAB_PYTHON.
"""

import os
import subprocess

import jupyterlab_driver as driver
import pytest
from helpers import ROOT, pins
from jupyter_client import KernelManager
from lessons import NOTEBOOKS
from playwright.sync_api import expect

PYTHON = os.environ.get("COLAB_PYTHON")
pytestmark = pytest.mark.skipif(
    not PYTHON and not os.environ.get("CI"), reason="needs COLAB_PYTHON: run make test-slow"
)

WIDGET = "application/vnd.jupyter.widget-view+json"
WIDGETS = {
    "play": "fe.play(fe.fpdc_steps(fe.datasets.iris(), 3, init='random', random_state=0))",
    "explore": "fe.explore(lambda ax, n: ax.plot([0, n], [0, 1]), n=[1, 2])",
    "playground": "fe.playground()",
    "upload": "(upload := fe.upload())",
}
TABLE = "height,weight\n150,52\n162,61\n181,90\n175,72\n"
# As in colabtools: once the manager is enabled, a hook labels what the kernel publishes.
COLAB_OUTPUT = """
import sys, types

def label(message):
    message["content"]["metadata"]["custom_widget_manager"] = True
    return message

output = sys.modules["google.colab.output"] = types.ModuleType("output")
output.enable_custom_widget_manager = lambda: get_ipython().display_pub.register_hook(label)
import fpdc_edu as fe
"""


def python(*arguments):
    command = [PYTHON, "-X", "utf8", *arguments]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def test_installing_replaced_nothing(tmp_path):
    (tmp_path / "now.txt").write_text(python("-m", "pip", "freeze"), "utf-8")
    now, colab = pins(tmp_path / "now.txt"), pins(ROOT / "tests" / "colab" / "requirements.txt")
    assert "tensorly" in now
    assert {name: now[name] for name in colab} == colab
    python("-m", "pip", "check")


@pytest.mark.parametrize("lesson", NOTEBOOKS, ids=lambda lesson: lesson.stem)
def test_a_lesson_prints_what_is_stored_and_its_controls_work(lesson):
    python("-m", "pytest", "-q", "-o", "addopts=", "--nbval", "--nbval-current-env", lesson)


@pytest.fixture
def kernel():
    manager = KernelManager()
    manager.kernel_spec.argv[0] = PYTHON
    manager.start_kernel()
    client = manager.client()
    client.start_channels()
    try:
        client.wait_for_ready(120)
        execute(client, COLAB_OUTPUT, "first")
        yield client
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


def send(kernel, kind, content, metadata, buffers=()):
    """Send one message, and return the contents of what it sets off, by kind."""
    asked = kernel.session.send(
        kernel.shell_channel.socket, kind, content, metadata=metadata, buffers=list(buffers)
    )
    answers = {}
    while {"execution_state": "idle"} not in answers.get("status", []):
        message = kernel.get_iopub_msg(timeout=120)
        if message["parent_header"].get("msg_id") == asked["msg_id"]:
            answers.setdefault(message["msg_type"], []).append(message["content"])
    assert "error" not in answers
    return answers


def execute(kernel, code, cell):
    request = {"code": code, "silent": False}
    return send(kernel, "execute_request", request, {"colab": {"cell_id": cell}})


@pytest.mark.parametrize("code", WIDGETS.values(), ids=WIDGETS)
def test_a_widget_gets_the_custom_manager_and_lasts_until_its_cell_is_run_again(kernel, code):
    (shown,) = [o for o in execute(kernel, code, "a")["display_data"] if WIDGET in o["data"]]
    assert shown["metadata"]["custom_widget_manager"]

    def closes(cell):
        closed = execute(kernel, code, cell).get("comm_close", [])
        return shown["data"][WIDGET]["model_id"] in [each["comm_id"] for each in closed]

    assert not closes("b")
    assert closes("a")


def test_a_file_arrives_as_the_custom_manager_sends_it(kernel):
    """Its button is that of ipywidgets 8, though the kernel has version 7."""
    opened = execute(kernel, WIDGETS["upload"], "a")["comm_open"]
    (button,) = [c for c in opened if c["data"]["state"]["_model_name"] == "FileUploadModel"]
    file = {"name": "mine.csv", "type": "text/csv", "size": len(TABLE), "last_modified": 0}
    update = {
        "method": "update",
        "state": {"value": [file], "error": ""},
        "buffer_paths": [["value", 0, "content"]],
    }
    send(kernel, "comm_msg", {"comm_id": button["comm_id"], "data": update}, {}, [TABLE.encode()])
    assert execute(kernel, "print(upload.data.shape)", "b")["stream"][0]["text"] == "(4, 2)\n"


def test_the_widgets_work_in_notebook_6(browser, tmp_path):
    (tmp_path / "mine.csv").write_text(TABLE, "utf-8")
    with (
        driver.running([PYTHON, "-m", "notebook"], tmp_path) as server,
        browser.new_page(viewport={"width": 1280, "height": 900}) as page,
    ):
        name = server.write("import fpdc_edu as fe", *WIDGETS.values())
        with page.expect_websocket(timeout=120_000) as socket:
            page.goto(
                f"{server.address}/notebooks/{name}?token={server.token}", wait_until="commit"
            )
        # Seconds after it opens, Notebook 6 asks the kernel for its widgets. Any that were made
        # meanwhile it builds a second time, and the copy on the page then hears nothing.
        socket.value.wait_for_event("framereceived", lambda frame: "comm_info_reply" in str(frame))
        page.evaluate("Jupyter.notebook.execute_all_cells()")
        play, explore, playground, upload = (page.locator(".cell").nth(n) for n in range(1, 5))

        driver.play_step_and_scrub(play.locator(".fpdc-player"))

        picture = explore.locator(".widget-image")
        before = picture.get_attribute("src")
        explore.get_by_role("combobox").select_option("2")
        expect(picture).not_to_have_attribute("src", before)

        driver.wait_for_frames(playground.locator(".fpdc-player"))
        playground.get_by_label("data", exact=True).select_option("iris")
        expect(playground.locator(".widget-html pre")).to_contain_text("fe.datasets.iris()")
        playground.get_by_role("button", name="More settings").click()
        expect(playground.get_by_role("button", name="Upload")).to_be_visible()

        with page.expect_file_chooser() as chooser:
            upload.get_by_role("button", name="Upload").click()
        chooser.value.set_files(tmp_path / "mine.csv")
        expect(upload.locator("table").first).to_contain_text("weight")
        upload.get_by_label("standardise").check()
        page.wait_for_timeout(2000)  # longer than a widget waits before it says so
        expect(page.locator(".fpdc-notice:not(:empty)")).to_have_count(0)
        expect(page.locator(".fpdc-fallback:visible, .output_error")).to_have_count(0)
