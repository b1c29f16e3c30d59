from tests.ui.test_pages import button, open_page, ran, said, upload, visitor

ROWS = ["split,1,", *(f"map_{number},{number},split" for number in range(1, 41)), "join,2,map_40;split"]


def test_a_chosen_task_opens_its_group_and_implied_arcs_the_whole_graph():
    app = open_page("instance", bring="upload")
    upload(app, "maps.csv", "\n".join(["task,duration,predecessors", *ROWS]))
    visitor(app).settings.update(task=41)
    assert "In map: 40 tasks of 1 to 40" in said(ran(app))
    assert "map_40 waits for split. It must end before join can start." in said(app)
    assert "Over 99% of the work is in map" in said(ran(button(app, "← All groups").click()))
    visitor(app).settings.update(task=41, implied=True)
    assert "map_40 waits for split." in said(ran(app))
    assert "In map" not in said(app)
    assert [toggle.value for toggle in app.toggle if toggle.label == "Show 1 implied arc"] == [True]
