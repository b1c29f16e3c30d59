from minproc.algorithms.search import search
from minproc.ui.state import links
from minproc.ui.views import search_views
from tests.ui.test_pages import open_page, said


def test_only_the_beginning_of_a_probe_that_decided_nothing_is_played(monkeypatch):
    monkeypatch.setattr(search_views, "NODE_LIMIT", 4)
    monkeypatch.setattr(search_views, "_SHORT_SEARCH_NODES", 2)
    loaded = links.from_sample("every-rule-fires")
    app = open_page("search", **loaded.link)
    processors = app.number_input(key="setting_processors").value
    assert search(loaded.instance, processors, node_limit=4).outcome == "unknown"
    assert app.number_input(key="setting_node_limit").value == 2
    assert "In the bisection, this search ran for 4 nodes, also without an answer." in said(app)
    for asked in ({"node_limit": "4"}, {"step": "4"}, {"processors": str(processors)}):
        app = open_page("search", **loaded.link, **asked)
        assert app.number_input(key="setting_node_limit").value == 4
        assert "In the bisection" not in said(app)
