import re

import pytest
from streamlit.testing.v1 import AppTest

from minproc import generate, sample, trace
from minproc.instances.samples import DASHBOARD, samples
from minproc.runtime import budgets
from minproc.runtime.control import Control
from minproc.ui.background import search_work
from minproc.ui.navigation import PAGES

STORY = sample("bakery-morning")


def open_page(page, **query):
    app = AppTest.from_file(str(DASHBOARD / "app.py"), default_timeout=120)
    app.query_params.update(query)
    return ran(app.switch_page(f"pages/{page}.py"))


def ran(pending):
    app = pending.run()
    assert not app.exception, app.exception[0].stack_trace
    return app


def text(elements):
    """What a visitor reads, without the escapes that keep it from being Markdown."""
    source = re.sub(r"(?<!\\)</?span[^>]*>", "", " ".join(element.value for element in elements))
    return re.sub(r"\\(.)", r"\1", source).replace(":gray[]", "")


def said(app):
    return text([*app.title, *app.header, *app.markdown, *app.caption])


def opened(app, menu):
    """With one of the top bar's menus open: loaded, export or settings."""
    app.session_state[menu] = True
    return ran(app)


def button(app, label):
    return next(found for found in app.button if found.label == label)


def visitor(app):
    return app.session_state["visitor"]


def upload(app, name, content):
    if not app.file_uploader:
        app = ran(button(app, "Use my own tasks").click())
    return ran(app.file_uploader(key="file").set_value((name, content.encode(), "text/plain")))


@pytest.mark.parametrize("page", PAGES)
def test_a_page_opens_with_an_answer_in_the_users_words_and_names_the_tasks_that_it_uses(page):
    app = open_page(page, sample="nightly-build", call="build agents", count="1")
    assert len(app.title) == 1
    menus = [menu.proto.popover.label for menu in app.get("popover")]
    assert any("Nightly build" in label for label in menus) == (page not in ("start", "experiments", "learn"))
    assert not app.error
    assert "processor" not in said(app).replace("minimum processors", "")


@pytest.mark.parametrize("name", samples())
def test_every_view_works_on_every_sample(name):
    views = [("instance", "show", show) for show in ("graph", "windows", "bound", "table")]
    views += [("trade_off", "ask", ask) for ask in ("time", "help")]
    views += [("search", "mode", mode) for mode in ("watch", "play", "savings")]
    app = open_page("trade_off", sample=name)
    for page, setting, value in [
        *views,
        ("compare", "algorithms", ["mpels-nd", "mpels-iit", "spels-iit", "bb", "best"]),
    ]:
        visitor(app)[setting] = value
        app = ran(app.switch_page(f"pages/{page}.py"))
        assert (len(app.title), len(app.error)) == (1, 0), (page, value)


def test_the_dashboard_opens_on_the_bakery_and_a_released_link_on_its_own_sample():
    assert text(open_page("trade_off").title) == "You need 3 bakers."
    assert visitor(open_page("compare", step="5")).instance == sample()
    assert visitor(app := open_page("learn", lesson="4")).instance == STORY
    assert "baker" not in said(app)


def test_the_picker_shows_titles_and_an_edited_sample_keeps_its_word():
    app = opened(open_page("trade_off"), "loaded")
    assert "Clinic day" in app.radio(key="sample").options
    assert text(ran(app.radio(key="sample").set_value("clinic-day")).title) == "You need 2 nurses."
    visitor(app).load_edited(sample("clinic-day"))
    assert (text(ran(app).title), visitor(app).title) == ("You need 2 nurses.", "Clinic day (edited)")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("task,duration,predecessors\nA,1,B\nB,1,A\n", "A -> B -> A"),
        ("task,duration,predecessors\nA,1,Z\n", "row 2: Task 'A' has an unknown predecessor"),
        ("task,duration\nA,1\nA,2\n", "row 3: The name 'A' is repeated"),
        ("task,duration\nA,-1\nB,x\n", "row 2: Task 'A' has a negative duration"),
        ("task,duration,release,deadline\nA,5,2,6\n", "row 2: Task 'A' cannot meet its deadline"),
        ("", "empty"),
    ],
)
def test_a_bad_file_is_explained_and_the_instance_stays(content, words):
    app = upload(open_page("instance", sample="nightly-build"), "bad.csv", content)
    assert words in text([*app.error, *app.warning])
    assert visitor(app).instance == sample("nightly-build")


def test_an_upload_is_previewed_and_can_be_undone():
    app = upload(open_page("instance"), "day.csv", "Job;Duration (min);After;Owner\nmix;1,5;;x\nbake;20;mix;y\n")
    how = said(opened(app, "how_it_was_read"))
    assert all(words in how for words in ("2 tasks", "1 arc", "MPPC", "Time unit: min", "Owner"))
    assert visitor(ran(button(opened(app, "loaded"), "Undo").click())).instance == STORY


def test_an_ambiguous_date_is_asked_about():
    app = upload(
        open_page("instance"), "dates.csv", "task,duration,release,deadline\nA,1:00,01/02/2026 08:00,03/02/2026 09:00\n"
    )
    assert "needs an answer" in text(app.warning)
    app = ran(next(radio for radio in app.radio if radio.label == "Your answer").set_value(0))
    assert visitor(ran(button(app, "Use these tasks").click())).instance.scale.moment(0) == "2026-02-01 08:00"


def test_pasted_cells_and_the_generator_load_an_instance():
    app = open_page("instance", bring="paste")
    app.text_area(key="pasted").set_value("task\tduration\nA\t2\n007\t3\n")
    assert visitor(ran(button(app, "Read it").click())).instance.names == ("A", "007")
    visitor(app)["bring"] = "generate"
    ran(app).number_input(key="recipe_seed").set_value(5)
    assert visitor(ran(button(app, "Generate and load").click())).instance == generate(seed=5)


def test_a_typed_list_with_a_fault_says_so_and_is_still_there():
    app = open_page("instance", bring="type")
    typed = app.session_state["typed"].copy()
    typed.iloc[0] = ["Mop", "-2h", "", "", ""]
    app.session_state["typed_before"] = app.session_state["typed"] = typed
    ran(button(ran(app), "Read it").click())
    assert "'-2h'" in text(app.error)
    assert (visitor(app).instance, app.dataframe[0].value["task"][0]) == (STORY, "Mop")


def test_a_deadline_applies_on_every_page_and_an_impossible_one_is_refused():
    app = open_page("instance", sample="nightly-build")
    for deadline in ("70", "10"):
        app.session_state["settings"] = True  # opens the menu
        app = ran(ran(app).text_input(key="setting_deadline").set_value(deadline))
    assert "too early" in text(app.warning)
    assert text(ran(app.switch_page("pages/trade_off.py")).title) == "You need 2 build agents."


def test_a_damaged_link_gets_a_message_and_the_default_sample():
    app = open_page("search", data="eNqrVg", processors="5")
    assert "This link is damaged" in text(app.warning)
    assert (visitor(app).instance, visitor(app)["processors"]) == (STORY, None)


def test_compare_offers_the_restart_when_the_result_is_not_nondelay():
    app = open_page("compare", sample="nondelay-rule-leaves-idle-time", view="table")
    assert "not really nondelay: P2 stands idle from 0 to 1" in text(app.markdown)
    assert "not really nondelay" not in said(ran(app.toggle(key="setting_restart").set_value(True)))


def test_search_says_when_there_is_no_probe_and_why_lemma_4_is_silent():
    app = open_page("search", sample="waiting-saves-a-processor")
    assert "No probe is needed" in said(app)
    assert "Lemma 5 gets there first" in said(app)
    assert visitor(ran(app.toggle(key="rule_lemma-5").set_value(False)))["without"] == ["lemma-5"]


def test_a_link_opens_the_tree_of_what_a_rule_saves():
    app = open_page("search", sample="every-rule-fires", mode="savings", saves="lemma-5")
    on, off = (trace(sample("every-rule-fires"), 2, without=without).placed_nodes for without in ([], ["lemma-5"]))
    assert f"places {off} nodes. The rule saves {off - on} of them." in text(app.title)
    assert f"places {on} nodes" in text(ran(button(app, "All rules").click()).title)


def test_your_turn_rejects_a_pruned_choice_and_can_be_won():
    app = open_page("search", sample="every-rule-fires", mode="play")
    app = ran(button(app, "C").click())
    assert "C cannot start before 8, so P1 would wait 8" in said(app)
    for label in ("D", "Undo", *"EADGBHCF"):
        app = ran(button(app, label).click())
        assert "Pick another task" not in said(app)
    assert text(app.title) == "You finished on 2 processors: fewer than any of the heuristics. That is optimal."


@pytest.mark.parametrize("name", samples())
def test_the_first_search_shown_has_prunes(name):
    *_, processors, without, _ = search_work.bisection(sample(name), 1000, Control())
    assert any(node.pruned_by for node in trace(sample(name), processors, without=without).nodes[1:])


def test_an_exercise_that_is_not_found_says_so(monkeypatch):
    monkeypatch.setattr(budgets, "EXERCISE", 1e-9)
    assert "No such tasks were found in time" in text(open_page("learn", part="exercises", seed="77").title)


def test_the_glossary_links_words_to_symbols():
    table = open_page("learn", part="glossary").table[0].value.set_index("Our word")
    assert "vmax" in table.loc["Latest start", "In the paper"]


def test_experiments_show_the_papers_figures_beside_ours():
    app = open_page("experiments", results="tables", family="layered", size="12", count="6")
    assert text(app.title).startswith("Of 12 instances")
    *the_papers, of_best = (set(frame.value["From"]) for frame in app.dataframe)
    assert (the_papers, of_best) == ([{"this run", "the paper"}] * 3, {"this run"})
