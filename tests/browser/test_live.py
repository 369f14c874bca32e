import re

from playwright.sync_api import expect

LATTICE = "?p=0&lam=0.8&rho0=0.05&closures=pair"
HIDE = """Object.defineProperty(document, "hidden", {value: true, configurable: true});
document.dispatchEvent(new Event("visibilitychange"))"""


def reading(visitor):
    expect(visitor.page.locator("#live-reading")).to_contain_text("t =")
    time, *share = re.findall(r"[\d.]+", visitor.text("#live-reading"))
    return float(time), float(share[0]) if share else 0


def play_until(visitor, time):
    visitor.page.wait_for_function(f"document.querySelector('#live-time')?.value >= {time * 20}")


def chunks(visitor):
    return sum("live/frames" in url for url in visitor.requests)


def picture(visitor):
    return visitor.page.locator("#live-canvas").evaluate("canvas => canvas.toDataURL()")


def test_it_starts_paused_for_reduced_motion_and_steps(visit):
    visitor = visit(LATTICE).settled()
    assert reading(visitor) == (0, 5)
    visitor.press("Step")
    expect(visitor.page.locator("#live-reading")).to_contain_text("t = 0.1")
    expect(visitor.page.locator("#live-play")).to_have_text("Play")


def test_it_plays_in_chunks_and_asks_for_none_while_paused_or_hidden(visit):
    visitor = visit(LATTICE, reduced_motion="no-preference").settled()
    visitor.page.get_by_label("Speed").select_option("fast")
    play_until(visitor, 30)
    visitor.press("Pause")
    visitor.page.wait_for_timeout(300)
    time, share = reading(visitor)
    assert abs(share - 64.6) < 2.5
    asked = chunks(visitor)
    assert asked <= time / 9.5 + 3
    visitor.page.wait_for_timeout(2000)
    assert (chunks(visitor), reading(visitor)[0]) == (asked, time)
    visitor.page.evaluate(HIDE)
    visitor.press("Play")
    visitor.page.wait_for_timeout(2000)
    assert chunks(visitor) == asked


def test_the_rate_changes_mid_run_and_the_past_stays(visit):
    visitor = visit(LATTICE, reduced_motion="no-preference")
    start = visitor.page.locator("#live-time")
    play_until(visitor, 10)
    visitor.type("lam", "0.13")
    visitor.page.get_by_label("Speed").select_option("fast")
    expect(visitor.page.locator("#live-reading")).to_contain_text("died out", timeout=30_000)
    expect(visitor.page.locator("#live-play")).to_have_text("Replay")
    start.fill("200")
    expect(visitor.page.locator("#live-reading")).to_contain_text("t = 10.0")
    assert reading(visitor)[1] > 45
    visitor.press("Restart")
    expect(visitor.page.locator("#live-reading")).to_contain_text("t = 0.0")


def test_a_reduced_network_says_that_it_starts_with_more(visit):
    visitor = visit().settled()
    assert reading(visitor) == (0, 5)
    assert "5% start" in visitor.text("#live-notes")
    visitor.type("rho0", "0.4")
    expect(visitor.page.locator("#live-reading")).to_contain_text("40.0% infected")
    assert "start" not in visitor.text("#live-notes")


def test_colourings_differ_and_a_click_shows_distance(visit):
    visitor = visit("?rho0=0.4").settled()
    reading(visitor)
    assert "160 nodes" in visitor.text("#live-notes")
    pictures = [picture(visitor)]
    visitor.page.get_by_label("Colour").select_option("correlation")
    expect(visitor.page.locator("#live-key")).to_contain_text("than average")
    pictures.append(picture(visitor))
    visitor.page.locator("#live-canvas").click()
    expect(visitor.page.locator("#live-key")).to_contain_text("Hops from")
    assert len({*pictures, picture(visitor)}) == 3
