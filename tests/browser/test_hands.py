"""The page does not fight a user who types, drags or clicks slowly."""

import pytest
from playwright.sync_api import expect

QUICK = "?n=1000&closures=pair"


@pytest.mark.parametrize("typed", ["0.35", "0.425"], ids=["new", "as it was"])
def test_an_answer_does_not_overwrite_the_box_being_typed_in(visit, typed):
    visitor = visit(QUICK).settled()
    visitor.page.locator("input#k0-box").fill("6")
    box = visitor.page.locator("input#lam-box")
    box.select_text()
    visitor.reached(k0=6, lam=0.283333)
    visitor.page.keyboard.type(typed + "\n", delay=50)
    expect(visitor.reached(lam=typed).page.locator("input#lam-box")).to_have_value(typed)


def test_a_box_that_is_left_untouched_catches_up(visit):
    visitor = visit(QUICK).settled()
    visitor.page.locator("input#k0-box").fill("6")
    box = visitor.page.locator("input#lam-box")
    box.focus()
    visitor.reached(k0=6)
    box.blur()
    expect(box).to_have_value("0.283333")
    assert visitor.settled().link()["lam"] == "0.283333"


@pytest.mark.parametrize("key", ["k0", "p", "lam", "lmax"])
def test_a_slider_shows_its_value_while_it_is_dragged(visit, key):
    visitor = visit(QUICK).settled()
    before, mouse = visitor.link(), visitor.page.mouse
    track = visitor.page.locator(f"#{key} .dash-slider-root").bounding_box()
    visitor.page.locator(f"#{key} [role=slider]").hover()
    mouse.down()
    mouse.move(track["x"] + 0.3 * track["width"], track["y"] + track["height"] / 2, steps=4)
    preview = visitor.page.locator("[data-preview]")
    shown = preview.get_attribute("data-preview")
    assert visitor.link() == before
    mouse.up()
    assert visitor.reached(**{key: shown}).link() != before
    expect(preview).to_have_count(0)


def test_a_slow_double_click_only_resets_the_zoom(visit):
    visitor = visit(QUICK).settled()
    graph, mouse = visitor.page.locator("#prevalence .js-plotly-plot"), visitor.page.mouse
    whole = graph.evaluate("graph => graph.layout.xaxis.range")
    box = graph.locator(".nsewdrag").bounding_box()
    mouse.move(box["x"] + 100, box["y"] + 20)
    mouse.down()
    mouse.move(box["x"] + 300, box["y"] + 150, steps=5)
    mouse.up()
    visitor.page.wait_for_timeout(700)
    assert graph.evaluate("graph => graph.layout.xaxis.range") != whole
    mouse.click(box["x"] + 60, box["y"] + 60)
    visitor.page.wait_for_timeout(310)
    mouse.click(box["x"] + 60, box["y"] + 60)
    visitor.page.wait_for_timeout(1000)
    assert graph.evaluate("graph => graph.layout.xaxis.range") == whole
    assert visitor.settled().link()["lam"] == "0.425"
