"""What surrounds every page: the menus, notices, and what the browser keeps."""

from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from minproc.model import InputError
from minproc.ui import components, layout, navigation, top_bar, widgets
from minproc.ui.background import dispatcher, runner
from minproc.ui.state.keeping import Keeper
from minproc.ui.state.visitor import Visitor, current
from minproc.ui.widgets import as_typed

_WITH_OWN_INSTANCES = ("experiments", "learn")


@contextmanager
def page(name: str) -> Iterator[Visitor]:
    """The body of a page goes inside. An `InputError` in it becomes a message."""
    navigation.ensure_menu(name)
    st.set_page_config(f"{navigation.PAGES[name]} · minproc")
    st.html(components.PAGE_STYLE)
    keeper: Keeper = st.session_state.setdefault("keeper", Keeper())
    visitor = st.session_state["visitor"] = keeper.read_inbox(current())
    last_notice = st.session_state.pop("last_notice", "")
    if st.session_state.pop("unprompted_run", False):  # the visitor did nothing, and may still be reading it
        visitor.notice = visitor.notice or last_notice
    with runner.page_run(), st.container(key="page", gap="xsmall"):
        with (unseen := st.container(key="unseen")):
            components.address(keeper, name)
        if keeper.fetching:
            st.markdown(":gray[Bringing back what this browser kept …]")
            st.stop()
        if visitor.missing and visitor.missing.may_be_kept and not keeper.resumed:
            st.markdown(":gray[This link's tasks are too many to be in it. They open if this browser has kept them.]")
            _offer_the_sample(visitor)
            st.stop()
        visitor.sees_own_tasks = name not in _WITH_OWN_INSTANCES
        st.session_state[layout.EXPORT_PLACE] = None
        if name != "start":
            top_bar.show(visitor)
        notices, shown_notice, reported_work = st.empty(), visitor.notice, visitor.work_text
        _warn(notices, visitor, keeper)
        try:
            yield visitor
        except InputError as error:
            widgets.show_error(error)
        except runner.StoppedError as stop:
            st.info(str(stop))
        if visitor.notice != shown_notice:
            notices.warning(as_typed(visitor.notice), icon=":material/warning:")
        if visitor.work_text != reported_work:
            with unseen:
                components.address(keeper, name, key="address_after")
        st.session_state["last_notice"], visitor.notice = visitor.notice, ""
        dispatcher.warm_up()


def _warn(place: DeltaGenerator, visitor: Visitor, keeper: Keeper) -> None:
    sentences = (visitor.missing and visitor.missing.reason, visitor.notice, keeper.warning(visitor))
    if text := "  \n".join(map(as_typed, filter(None, sentences))):
        with place.container(horizontal=True, vertical_alignment="center"):
            st.warning(text, icon=":material/warning:")
            if visitor.missing:
                _offer_the_sample(visitor)


def _offer_the_sample(visitor: Visitor) -> None:
    st.button("Go on with the sample", on_click=setattr, args=(visitor, "missing", None))
