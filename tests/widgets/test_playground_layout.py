"""What the playground shows at first, and what it folds away, in real JupyterLab."""

import jupyterlab_driver as driver
from playwright.sync_api import expect


def test_the_main_controls_fit_a_projector_and_the_rest_unfold_with_names_and_values(lab, page):
    lab.open(page, lab.write("import fpdc_edu as fe\nfe.playground(method='FPDC')"))
    ground = driver.run_cell(page, 0).locator(".fpdc-box")
    driver.wait_for_frames(ground.locator(".fpdc-player"))
    expect(ground.locator(".widget-label:visible")).to_have_text(["data", "method", "K"])
    play = ground.get_by_role("button", name="Play").bounding_box()
    needed = play["y"] + play["height"] - ground.bounding_box()["y"]
    assert needed <= page.locator(".jp-Notebook").bounding_box()["height"]

    ground.get_by_role("button", name="More settings").click()
    expect(ground.get_by_role("slider", name="fuzziness")).to_be_visible()
    factors = ground.get_by_label("Q", exact=True)
    factors.select_option("1")
    expect(ground.locator(".widget-html pre")).to_contain_text("n_factors=1")
    factors.select_option("auto")
    expect(ground.locator(".widget-html pre")).not_to_contain_text("n_factors")
    for menu in ground.locator(".widget-dropdown select:visible").all():
        expect(menu).not_to_have_value("")
