"""Search: the bisection on a number line, and the branch and bound step by step."""

from minproc.ui import layout, shell
from minproc.ui.views import search_views, your_turn

MODES = {"watch": "Watch", "play": "Your turn", "savings": "What each rule saves"}

with shell.page("search") as visitor:
    heading = layout.Heading()
    tabs = layout.Tabs("mode", MODES)
    if tabs.chosen == "play":
        your_turn.play(visitor, heading, tabs)
    elif tabs.chosen == "watch":
        search_views.SearchPage(visitor, heading, tabs).watch()
    else:
        search_views.SearchPage(visitor, heading, tabs).savings()
