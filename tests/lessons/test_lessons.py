import importlib
import re
import shutil
import subprocess

import pytest
from support import COMMAND

pytest.importorskip("marimo")

EXPECTED = {1: "15.53 mm", 2: "0.2927", 3: "0.3414", 4: "1.259", 5: "104.45°", 6: "871", 7: "order 2.00"}
QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic"]


@pytest.mark.parametrize(("number", "words"), EXPECTED.items())
def test_every_lesson_executes(number, words):
    from bl_march.lessons.kit import MODULES

    outputs, _ = importlib.import_module(f"bl_march.lessons.{MODULES[number]}").app.run()
    page = "".join(output.text for output in outputs if output is not None)
    assert words in page
    assert all(part in page for part in ("marimo-slider", "marimo-tex", "marimo-accordion", "data:image/png"))


@pytest.fixture
def address():
    with subprocess.Popen(
        [*COMMAND, "learn", "--no-browser", "--port", "0"], stdout=subprocess.PIPE, text=True
    ) as server:
        try:
            yield re.search(r"http://127\.0\.0\.1:\d+/", server.stdout.readline())[0]
        finally:
            server.terminate()


@pytest.mark.skipif(not shutil.which("chromium"), reason="no chromium on PATH, so no lesson is driven in a browser")
def test_a_slider_reruns_the_solver(address):
    playwright = pytest.importorskip("playwright.sync_api")
    outside = []
    with playwright.sync_playwright() as driver:
        page = driver.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET).new_page()
        page.set_default_timeout(90_000)
        page.route(
            lambda url: not url.startswith(address), lambda route: outside.append(route.request.url) or route.abort()
        )
        page.goto(address)
        page.get_by_role("link", name="Prandtl").click()
        page.get_by_text("Nu/√Re = 0.2927").wait_for()
        page.get_by_role("slider").press("ArrowRight")
        page.get_by_text("Nu/√Re = 0.3321").wait_for()  # Pr = 1
        answer = page.get_by_role("region", name="Answer").get_by_text("54 % too high")
        assert not answer.is_visible()
        page.get_by_role("button", name="Answer").nth(1).click()
        answer.wait_for()
    assert outside == []
