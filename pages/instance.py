"""Tasks: bring or edit them, and see their graph, their time windows and the lower bound."""

from minproc.ui import shell
from minproc.ui.views import instance_picker, instance_views

with shell.page("instance") as visitor:
    if visitor["bring"]:
        instance_picker.bring_tasks(visitor)
    else:
        instance_views.loaded_tasks(visitor)
