"""Priorities, the operator's rules and the price of never waiting, on the pages."""

from minproc import sample, solve
from minproc.instances.samples import DASHBOARD
from minproc.studies.rule_files import VARIABLE
from tests.ui.test_compare import algorithms_shown, figures
from tests.ui.test_pages import button, open_page, ran, text, visitor

FEW = {"size": "8", "count": "2", "slacks": "1.5", "spreads": "200"}
EXAMPLE = str(DASHBOARD / "examples" / "rules.py")


def test_a_priority_joins_the_others_under_its_own_name():
    app = open_page("compare", priority="longest")
    assert algorithms_shown(app) == ["MPELS/ND", "MPELS/IIT", "Longest first"]
    assert figures(app).loc["Processors"].iloc[-1] == str(solve(sample(), "nd-longest").processors)
    ran(app.pills(key="setting_priority").set_value("latest-start"))
    assert (visitor(app)["priority"], algorithms_shown(app)) == ("latest-start", ["MPELS/ND", "MPELS/IIT"])


def test_a_link_can_name_a_rule_but_never_bring_one():
    app = open_page(
        "compare", sample="clinic-day", algorithms="mpels-iit,patient", rules=EXAMPLE, **{VARIABLE: EXAMPLE}
    )
    assert "'patient', which this server does not have" in text(app.warning)
    assert (algorithms_shown(app), visitor(app).instance) == (["MPELS/IIT"], sample("clinic-day"))
    assert "This link is damaged" in text(open_page("compare", algorithms=EXAMPLE).warning)
    assert "does not have" in text(open_page("experiments", run="mpels-nd,patient", **FEW).warning)


def test_the_operators_rules_run_in_the_workers_and_their_faults_are_told(tmp_path, monkeypatch):
    (file := tmp_path / "mine.py").write_text("def last(state):\n    return state.ready[-1]\n\ndef lost(state): ...\n")
    monkeypatch.setenv(VARIABLE, str(file))
    assert algorithms_shown(open_page("compare", algorithms="last,mpels-nd")) == ["MPELS/ND", "last"]
    assert list(open_page("experiments", run="last", results="rows", **FEW).dataframe[0].value["Algorithm"]) == ["last"]
    for app in (open_page("compare", algorithms="lost"), open_page("experiments", run="lost", **FEW)):
        assert "mine.py, line 4: The rule 'lost' must return a task" in text(app.error)
        assert str(tmp_path) not in text(app.error)


def test_experiments_open_on_the_price_and_an_old_link_on_the_duel():
    assert "waiting saves processors on" in text(open_page("experiments", **FEW).title)
    app = open_page("experiments", run="mpels-iit,mpels-nd", **FEW)
    assert text(app.title).startswith("Of 2 instances, MPELS/IIT needs fewer processors than MPELS/ND on")
    visitor(app)["results"] = "price"
    ran(button(ran(app), "Add them to this run").click())
    assert "waiting saves processors on" in text(app.title)
