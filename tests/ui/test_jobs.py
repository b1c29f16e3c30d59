"""Jobs as a page sees them, in real workers. The work waits for files, so that nothing depends on speed."""

import time

import psutil
import pytest
from streamlit.testing.v1 import AppTest

from minproc.instances.samples import DASHBOARD
from minproc.runtime import budgets
from minproc.runtime.workers import WorkerLostError
from minproc.studies.experiments import running
from minproc.ui.background import dispatcher


def chain(folder):
    """Two jobs, the second on the first's result. A job is final once there is a file named after it."""
    import os
    import time

    import streamlit as st

    from minproc.runtime.workers import own_lane
    from minproc.ui import shell
    from minproc.ui.background import runner

    def step(folder, name, _, control):
        (folder / f"{name}.{own_lane().name}.{os.getpid()}").touch()
        while not (folder / name).exists():
            if control.should_stop():
                return f"{name} so far in the {own_lane().name} lane"
            time.sleep(0 if own_lane().name == "short" else 0.01)
        return f"{name} done"

    with shell.page("search"):
        first = runner.compute("One", step, folder, "one", None)
        st.text(first)
        st.text(runner.compute("Two", step, folder, "two", (first, st.session_state.get("choice"))))
        st.text(runner.is_final())
        if not runner.is_final() and not st.session_state.get("patient"):
            st.stop()  # the test looks at the page as a visitor would meanwhile


@pytest.fixture(autouse=True)
def _idle_and_patient_server(monkeypatch):
    dispatcher.warm_up().join()
    until(lambda: not dispatcher._jobs)
    monkeypatch.setattr(budgets, "UNWATCHED", 600)


def visit(folder):
    return AppTest.from_function(chain, args=(folder,), default_timeout=120).run()


def shown(app):
    assert not app.exception, app.exception[0].stack_trace
    return [element.value for element in app.text]


def says(app, words):
    return any(words in element.value for element in app.markdown)


def press(app, label):
    return next(button for button in app.button if button.label == label).click().run()


def tries(folder, pattern):
    return [int(file.suffix[1:]) for file in folder.glob(pattern)]


def until(condition):
    give_up = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < give_up
        time.sleep(0.02)
    return found


def finish(app, folder):
    for name in ("one", "two"):
        (folder / name).touch()
    app.session_state["patient"] = True
    return shown(app.run())


def test_first_results_give_way_to_final_ones_although_a_worker_is_killed(tmp_path):
    app = visit(tmp_path)
    assert shown(app) == ["one so far in the short lane", "two so far in the short lane", "False"]
    [victim] = until(lambda: tries(tmp_path, "one.long.*"))
    psutil.Process(victim).kill()
    until(lambda: len(tries(tmp_path, "one.long.*")) == 2)
    assert finish(app, tmp_path) == ["one done", "two done", "True"]
    assert not {"Stop", "Run it again"} & {button.label for button in app.button}


def test_short_work_passes_long_work_that_holds_every_other_worker(tmp_path):
    folders = [tmp_path / str(number) for number in range(dispatcher.LONG.workers + dispatcher.MEDIUM.workers)]
    for folder in folders:
        folder.mkdir()
    hogs = [visit(folder) for folder in folders]
    for name in ("one", "two"):
        (tmp_path / name).touch()
    assert shown(visit(tmp_path)) == ["one done", "two done", "True"]
    assert {file.name.split(".")[1] for file in tmp_path.glob("*.*.*")} == {"short"}
    for hog in hogs:
        press(hog, "Stop")


def test_stop_starts_no_further_work_until_the_visitor_asks(tmp_path):
    app = visit(tmp_path)
    until(lambda: tries(tmp_path, "one.long.*"))
    assert not tries(tmp_path, "two.long.*")  # it rests on a result that is not final
    for file in tmp_path.iterdir():
        file.unlink()
    press(app, "Stop")
    for _ in range(2):  # any later click leaves it so
        assert shown(app) == ["one so far in the long lane"]
        assert says(app, "Stopped early")
        assert app.info[0].value == "Two: not done, since you pressed Stop."
        app.run()
    assert not list(tmp_path.iterdir())

    (tmp_path / "two").touch()
    app.session_state["choice"] = "another"
    app.session_state["patient"] = True
    assert shown(app.run()) == ["one so far in the long lane", "two done", "False"]
    (tmp_path / "one").touch()
    assert shown(press(app, "Run it again")) == ["one done", "two done", "True"]


@pytest.mark.parametrize("noticed_by", ["page", "worker"])
def test_no_further_work_begins_after_the_time_limit(tmp_path, noticed_by):
    app = visit(tmp_path)
    until(lambda: tries(tmp_path, "one.long.*"))
    job = app.session_state["jobs"]["One"].job
    if noticed_by == "page":
        app.session_state["waited"] = budgets.MAX_WAIT
    else:
        job.channel.close()  # as a worker stops at its limit, while the job is still wanted
        until(job.done.is_set)
    app.session_state["patient"] = True
    assert shown(app.run()) == ["one so far in the long lane"]
    assert says(app, "Stopped at the limit of 150 s")
    assert app.info[0].value == "Two: not done, since the time limit was reached."
    assert not tries(tmp_path, "two.long.*")
    finish(app, tmp_path)
    assert shown(press(app, "Run it again")) == ["one done", "two done", "True"]


def test_visitors_share_a_job_and_one_cannot_stop_it_for_another(tmp_path):
    (tmp_path / "two").touch()
    leaver, stayer = visit(tmp_path), visit(tmp_path)
    until(lambda: tries(tmp_path, "one.long.*"))
    job = stayer.session_state["jobs"]["One"].job
    assert leaver.session_state["jobs"]["One"].job is job
    assert says(press(leaver, "Stop"), "Stopped early")
    assert job.wanted()
    assert finish(stayer, tmp_path) == ["one done", "two done", "True"]


def test_work_that_nobody_watches_is_stopped_and_not_kept(tmp_path, monkeypatch):
    (tmp_path / "two").touch()
    app = visit(tmp_path)
    job = app.session_state["jobs"]["One"].job
    with monkeypatch.context() as impatient:
        impatient.setattr(budgets, "UNWATCHED", 0)
        until(job.done.is_set)
    assert not dispatcher.RESULTS.get(job.key)[0]
    assert finish(app, tmp_path) == ["one done", "two done", "True"]


def test_an_experiment_that_partly_failed_says_so_and_is_not_shared(monkeypatch):
    def experiment():
        app = AppTest.from_file(str(DASHBOARD / "app.py"), default_timeout=120)
        app.query_params.update(family="layered", size="6", count="3", first_seed=str(seed))
        return app.switch_page("pages/experiments.py").run()

    def losing_one(source, *rest):
        if source.seed == seed + 1:
            raise WorkerLostError("its worker ended")
        return whole(source, *rest)

    seed, whole = 7654, running._run_source
    with monkeypatch.context() as faulty:
        faulty.setattr(running, "_run_source", losing_one)
        unlucky = experiment()
    assert says(unlucky, "Part of this run failed")
    assert any(element.value.startswith("2 of 3 generated") for element in unlucky.caption)
    for app in (experiment(), press(unlucky, "Run it again")):
        assert any(element.value.startswith("3 generated") for element in app.caption)
        assert not says(app, "failed")
