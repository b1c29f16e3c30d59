"""Pages say what they chose by themselves, and what is known beyond the algorithm on screen."""

from dataclasses import replace

import pytest

from minproc import sample
from minproc.studies.why import why_not
from minproc.ui.state import links
from minproc.ui.views import answer_views, search_views
from tests.figures.test_far_deadlines import FAR
from tests.support.instances import fewest_processors
from tests.ui.test_compare import figures
from tests.ui.test_pages import button, open_page, ran, said, text, visitor


def switches(app):
    return {toggle.key: toggle.value for toggle in app.toggle if toggle.key.startswith("rule_")}


def test_a_search_made_harder_says_so_and_your_turn_keeps_every_rule():
    app = open_page("search", sample="clinic-day")
    assert "Shown with one nurse too few and Definition 2 and Lemma 5 off" in said(app)
    assert not switches(app)["rule_lemma-5"]
    visitor(app)["mode"] = "play"
    assert [rule for rule, on in switches(ran(app)).items() if not on] == ["rule_start-order"]
    visitor(app)["mode"] = "watch"
    ran(next(toggle for toggle in ran(app).toggle if "Lemma 5" in toggle.label).set_value(True))
    assert (visitor(app)["processors"], visitor(app)["without"]) == (1, ["definition-2"])
    assert text(app.title).startswith("1 nurse is not enough")


def test_a_stopped_search_names_the_heuristic_that_settles_it():
    app = open_page("search", sample="waiting-costs-a-processor", node_limit="1")
    assert text(app.title).startswith("2 processors are enough, but this search stopped")
    assert "The optimum is 2 processors; a schedule with 2 was found by MPELS/ND." in said(app)


@pytest.mark.parametrize("name", ["waiting-costs-a-processor", "all-heuristics-miss"])
def test_one_heuristic_alone_is_told_beside_the_best_that_is_known(name):
    app = open_page("compare", sample=name, algorithms="mpels-iit")
    optimum = fewest_processors(sample(name))
    assert f"the optimum is {optimum} processors" in text(app.title) or f"can do this with {optimum}." in text(
        app.title
    )
    assert ". MPELS/IIT " in said(app)
    assert list(figures(app).loc["Optimal"]) == ["no"]


def test_every_view_opens_with_a_deadline_on_the_calendars_last_day():
    app = open_page("trade_off", **links.from_instance(FAR["the last day"]).link)
    views = [("instance", "show", show) for show in ("windows", "bound", "table")]
    for page, setting, value in [
        *views,
        ("search", "mode", "watch"),
        ("search", "mode", "play"),
        ("compare", "restart", True),
    ]:
        assert not app.error
        visitor(app)[setting] = value
        ran(app.switch_page(f"pages/{page}.py"))
    assert len(visitor(app).instance) == 3
    assert not app.error


def test_a_search_that_is_only_for_show_is_short_unless_more_is_asked_for(monkeypatch):
    monkeypatch.setattr(search_views, "_SHORT_SEARCH_NODES", 2)
    app = open_page("search", sample="clinic-day")
    assert "stopped after 2 nodes" in said(app)
    assert app.number_input(key="setting_node_limit").value == 2
    for asked in ({"node_limit": "50"}, {"step": "9"}):
        assert "rules out every schedule" in text(open_page("search", sample="clinic-day", **asked).title)


def test_an_open_question_of_blame_can_be_given_more_time(monkeypatch):
    def hurried(instance, count, proven, seconds, control):
        found = why_not(instance, count, proven, 60, control)
        return found if seconds == 10 else replace(found, hand_off_bound=1)

    monkeypatch.setattr(answer_views, "why_not", hurried)
    assert button(open_page("trade_off", sample="clinic-day"), "Search for 10 s")
    app = open_page("trade_off", sample="clinic-day", ask="help")
    assert "may not be the least" in said(app)
    ran(button(app, "Search for 10 s").click())
    assert "Handing off fewer tasks will not do" in said(app)
