import re
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

SCRIPT = "<script>alert(1)</script>"


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser):
    """A phone. Any script error, blocked resource or request to another host fails the test."""
    context = browser.new_context(
        viewport={"width": 360, "height": 740}, permissions=["clipboard-read", "clipboard-write"]
    )
    page, faults = context.new_page(), []
    page.on("pageerror", faults.append)
    page.on("dialog", faults.append)
    page.on("console", lambda message: "Security Policy" in message.text and faults.append(message))
    page.on("request", lambda request: "//127.0.0.1:" in request.url or faults.append(request))
    expect.set_options(timeout=20_000)
    yield page
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    context.close()
    assert not faults


def people(page):
    return expect(page.locator(".chain .person > a:not(.button)"))


def test_the_first_visit_shows_an_example_and_random_shows_another(page, demo_site):
    page.goto(demo_site)
    expect(page.get_by_label("To", exact=True)).to_have_value("Kevin Bacon")
    expect(page.get_by_role("heading", level=2)).to_have_text(re.compile(r"\d degrees apart"))
    page.get_by_role("button", name="Random pair").click()
    page.wait_for_url(re.compile("source=.*target="))


def test_suggest_search_strike_out_share_and_back(page, odd_site):
    page.goto(f"{odd_site}?source=Zoë&target=Zoë")
    people(page).to_have_text(["Zoë"])
    page.get_by_label("From", exact=True).fill("ac")
    expect(page.get_by_role("option")).to_have_text(["AC/DC<b>Bold</b>"])
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    people(page).to_have_text(["AC/DC", "Zoë"])
    page.get_by_label("To", exact=True).fill("a & b")
    page.get_by_role("option").first.click()
    people(page).to_have_text(["AC/DC", SCRIPT, "A & B #1"])
    expect(page.get_by_role("status")).to_contain_text("2 degrees. AC/DC was in")
    expect(page.locator("figcaption")).to_contain_text("Both chains")

    page.get_by_role("link", name="Another one").press("Enter")
    people(page).to_have_text(["AC/DC", "Zoë", "A & B #1"])
    expect(page.get_by_role("link", name="Another one")).to_be_focused()
    page.get_by_role("link", name="Strike out Zoë").click()
    people(page).to_have_text(["AC/DC", SCRIPT, "A & B #1"])
    page.get_by_role("button", name="Share").click()
    expect(page.get_by_role("button", name="Link copied")).to_be_visible()
    shared = page.evaluate("navigator.clipboard.readText()")
    page.get_by_role("link", name="Strike out <b>Bold</b> (????)").click()
    expect(page.get_by_role("heading", name="No chain")).to_be_visible()

    page.go_back()
    people(page).to_have_text(["AC/DC", SCRIPT, "A & B #1"])
    page.go_back()
    people(page).to_have_text(["AC/DC", "Zoë", "A & B #1"])
    page.goto(shared)
    expect(page.get_by_role("link", name="Put back Zoë")).to_be_visible()
    page.get_by_role("button", name="Swap").click()
    people(page).to_have_text(["A & B #1", SCRIPT, "AC/DC"])


def test_years_narrow_the_chain_and_a_person_has_a_view(page, odd_site):
    page.goto(f"{odd_site}?source=ac/dc&target=A+%26+B+%231")
    page.get_by_text("Only some years").click()
    page.get_by_label("Earliest").fill("1990")
    page.keyboard.press("Enter")
    people(page).to_have_text(["AC/DC", "Zoë", "A & B #1"])
    page.get_by_role("link", name="Zoë", exact=True).click()
    expect(
        page.get_by_role("main").get_by_text("3 other people. The average distance is 1.00")
    ).to_be_visible()
    expect(page.locator(".chart tbody tr")).to_have_text(["01", "12", "21"])
    expect(page.locator(".credits li")).to_have_count(2)


def test_an_unknown_name_waiting_and_a_failure_each_have_their_look(page, demo_site):
    page.goto(f"{demo_site}?source=Merl+Strp&target=Cher")
    expect(page.get_by_role("heading", level=2)).to_have_text("No “Merl Strp” here")
    held = []
    page.route("**/api/chains?*", lambda route: held.append(route))
    with page.expect_request("**/api/chains?*"):
        page.get_by_role("link", name="Meryl Streep").click()
    expect(page.get_by_role("main")).to_have_attribute("aria-busy", "true")
    while not held:
        page.wait_for_timeout(10)
    held[0].fulfill(status=502, body="<h1>Bad gateway</h1>")
    page.unroute("**/api/chains?*")
    page.get_by_role("button", name="Try again").click()
    people(page).to_contain_text(["Meryl Streep", "Cher"])


def test_a_plain_network_has_no_films_or_years(page, network_site):
    page.goto(f"{network_site}?source=Al&target=Di")
    page.get_by_role("link", name="A chain through Cy").click()
    people(page).to_have_text(["Al", "Cy", "Di"])
    expect(page.get_by_text("Only some years")).to_be_hidden()
    page.get_by_role("link", name="Cy", exact=True).click()
    expect(page.locator(".credits li")).to_have_text(["Al", "Di"])


@pytest.mark.parametrize("key", ["Tab", "Enter"])
def test_the_keyboard_goes_from_the_first_name_to_the_second(page, odd_site, key):
    page.goto(f"{odd_site}?source=Hermit&target=Hermit")
    people(page).to_have_text(["Hermit"])
    page.get_by_label("From", exact=True).fill("Zoë")
    page.keyboard.press(key)
    page.keyboard.type("A & B #1")
    page.keyboard.press("Enter")
    people(page).to_have_text(["Zoë", "A & B #1"])


def test_a_filter_is_blamed_only_when_it_is_the_cause(page, odd_site):
    page.goto(f"{odd_site}?source=Zoë&target=Hermit&avoid=AC/DC")
    expect(page.get_by_role("main")).to_contain_text("Nothing connects Zoë and Hermit in this data")
    page.goto(f"{odd_site}?source=Zoë&target=AC/DC&avoid=Xqzzyv")
    page.get_by_role("link", name="Clear the filters").click()
    people(page).to_have_text(["Zoë", "AC/DC"])
