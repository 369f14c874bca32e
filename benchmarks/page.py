"""The page in real Chromium: sliders, first data, and the animation."""

import sys
from collections.abc import Iterator
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from benchmarks.timing import Row, seconds
from sisdash.studies.papers import FIGURES
from tests.pages import IS_DRAWN, Visitor, launch
from tests.servers import Server

# Resolves with the time from the next key press to the frame after its answer has been drawn.
_STOPWATCH = f"""() => {{
  window.lap = new Promise((resolve) => {{
    let start;
    addEventListener("keydown", () => (start = performance.now()), {{ once: true, capture: true }});
    const show = sisdash.plots.show;
    sisdash.plots.show = (...answer) => {{
      sisdash.plots.show = show;
      show(...answer);
      const isDrawn = {IS_DRAWN};
      const check = () =>
        isDrawn() ? resolve(performance.now() - start) : requestAnimationFrame(check);
      requestAnimationFrame(check);
    }};
  }});
}}"""
_FRAME_RATES = """async () => {
  const count = (milliseconds) => new Promise((resolve) => {
    let frames = 0;
    const end = performance.now() + milliseconds;
    const next = (now) => (now < end ? (frames++, requestAnimationFrame(next)) : resolve(frames));
    requestAnimationFrame(next);
  });
  const idle = await count(5000);
  const paint = sisdash.Stage.prototype.paint;
  let painted = 0;
  sisdash.Stage.prototype.paint = function (...frame) {
    painted++;
    return paint.apply(this, frame);
  };
  sisdash.actions.play();
  await count(5000);
  return painted / idle;
}"""
_HAS_DATA = "[...document.querySelectorAll('.js-plotly-plot')].some((graph) => graph.data?.length)"


def _lap(visitor: Visitor, slider: str, key: str) -> float:
    visitor.page.evaluate(_STOPWATCH)
    visitor.slide(slider, key)
    taken = visitor.page.evaluate("lap")
    visitor.settled()
    return taken


def _sliders(browser: Any, server: Server) -> Iterator[Row]:
    for slider, link, forth, back in (
        ("k0", "k0=7", "ArrowRight", "ArrowLeft"),
        ("p", "p=0.01", "ArrowRight", "ArrowLeft"),
        ("lam", "lam=0.45", "ArrowRight", "ArrowLeft"),
        ("lmax", "lam=0.44&lmax=7", "ArrowLeft", "ArrowRight"),
    ):
        visitor, fresh, ready = Visitor(browser, server.address).open(f"?{link}").settled(), [], []
        for _ in range(6 if slider == "lmax" else 9):
            fresh.append(_lap(visitor, slider, forth))
            _lap(visitor, slider, back)
            ready.append(_lap(visitor, slider, forth))
        visitor.close()
        yield (
            f"Slider `{slider}` to redrawn curves: uncached / ready-made",
            median(fresh) / median(ready),
            "at most 1.5",
        )


def _animation(browser: Any, server: Server) -> Iterator[Row]:
    visitor = Visitor(browser, server.address).open("?p=0&lam=0.6&rho0=0.3&lmax=1").settled()
    paused = median(_lap(visitor, "lmax", "ArrowRight") for _ in range(7))
    yield (
        "100×100 lattice: frames painted / the browser's idle frames",
        visitor.page.evaluate(_FRAME_RATES),
        "about 1",
    )
    playing = median(_lap(visitor, "lmax", "ArrowRight") for _ in range(7))
    yield "Slider to redrawn curves: animation playing / paused", playing / paused, "about 1"
    visitor.close()


def _first_data(browser: Any, server: Server) -> Iterator[Row]:
    def wait(path: str) -> float:
        visitor = Visitor(browser, server.address)
        taken = seconds(lambda: visitor.open(path).page.wait_for_function(_HAS_DATA))
        visitor.close()
        return taken

    explore, figures = [], []
    for number, name in enumerate(FIGURES):
        explore.append(wait(f"?lam={0.7 + number / 100:.2f}"))
        figures.append(wait(f"figures?figure={name}"))
    yield (
        "First data: the median paper figure / Explore",
        median(figures) / median(explore),
        "about 1",
    )
    yield (
        "First data: the slowest paper figure / Explore",
        max(figures) / median(explore),
        "about 1",
    )

    visitor = Visitor(browser, server.address).open("?lam=1").settled()
    alone = median(_lap(visitor, "lam", "ArrowRight") for _ in range(7))
    sweep = Visitor(browser, server.address).open("figures?figure=cluster-5&size=full")
    sweep.page.wait_for_function(_HAS_DATA)
    beside = median(_lap(visitor, "lam", "ArrowRight") for _ in range(7))
    assert "Simulating" in sweep.text("#status"), "the sweep ended too soon"
    yield "Slider to redrawn curves: beside a full-size sweep / alone", beside / alone, "about 1"


def measure() -> Iterator[Row]:
    command = [sys.executable, "-m", "benchmarks.replay_server"]
    with sync_playwright() as playwright, Server(command=command) as server:
        browser = launch(playwright)
        for part in (_sliders, _animation, _first_data):
            yield from part(browser, server)
