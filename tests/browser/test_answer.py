"""The Answer page, the report and the visitor's own plan, in a real browser."""

from minproc import sample, solve
from tests.support.pointing import expect, press

NOTE_PRINTING = "window.print = () => (window.top.printed = document.body.textContent);"


def test_two_clicks_lead_from_start_to_the_dialog_that_prints_the_report(server, visit):
    page = visit("data:text/html,", new=True)
    page.context.add_init_script(NOTE_PRINTING)
    page.goto(server.url)
    press(page, "Explore this example")
    press(page, "Print the report")
    printed = page.wait_for_function("window.printed").json_value()
    assert printed.index("You need 3 bakers.") < printed.index("The plan") < printed.index("Why not 2 bakers?")


def test_my_own_plan_is_drawn_under_its_own_names_and_outlasts_a_reload(server, visit):
    rows = solve(sample("clinic-day")).schedule.rows()
    nurses = {1: "<b>Ann", 2: "Bo"}
    rota = "Job,Nurse,Start\n" + "".join(f"{r['task']},{nurses[r['processor']]},{r['start_clock']}\n" for r in rows)
    page = visit(f"{server.url}/trade_off?sample=clinic-day")
    expect(page.locator(".st-key-clash").get_by_text("Baby clinic")).to_be_in_viewport()
    press(page, "Check my own plan", "radio")
    page.set_input_files("input[type=file]", {"name": "rota.csv", "mimeType": "text/csv", "buffer": rota.encode()})
    page.wait_for_function("() => Object.values(sessionStorage).some((kept) => kept.includes('rota.csv'))")
    page.reload()
    expect(page.get_by_text("That is optimal")).to_be_visible()
    press(page, "See it beside the best plans")
    expect(page.locator(".mp-player").get_by_text("<b>Ann", exact=True)).to_be_visible()
