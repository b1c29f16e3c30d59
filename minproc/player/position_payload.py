"""One partial or finished schedule for the player's Gantt chart, whose rows scroll. It has no steps."""

from minproc.algorithms.replay import Replay
from minproc.algorithms.search.by_hand import Position
from minproc.explain.terms import Terms
from minproc.figures.frame import Frame
from minproc.figures.marks import LANES, Scene, schedule_marks
from minproc.figures.positions import MAX_WINDOWS, position_scene, remaining, time_to_fill
from minproc.player.payload import Payload, pack
from minproc.player.sheet import Sheet
from minproc.player.tree_payload import focus_on


def position_payload(position: Position, processors: int, terms: Terms) -> Payload:
    """`position` on `processors`, above the evidence against its last choice, or else the windows that are left.

    >>> from minproc.algorithms.search.by_hand import follow
    >>> from minproc.instances.samples import sample
    >>> position_payload(follow(sample(), 2, frozenset(), [0]), 2, Terms(sample())).unpacked()["sheet"]["labels"][0]
    'start C by 5'
    """
    instance, sheet, path, rejected = terms.instance, Sheet(terms), position.path, position.rejected
    picture: dict[str, object] = {}
    newest = path[-1] if path else None
    if rejected:
        newest = rejected.placement
    if position.schedule:
        scene, newest, lanes = Scene(schedule_marks(position.schedule), []), None, 0
        frame = Frame(terms, processors, position.schedule.makespan)
    else:
        scene = position_scene(terms, processors, path, rejected)
        lanes = max(LANES, min(MAX_WINDOWS + 1, len(instance)))
        used = time_to_fill(instance, processors, [*path, newest] if newest else path)
        frame = Frame(terms, processors, used, LANES, close_up=True)
        if not rejected:
            replay = Replay(instance, processors, path)
            picture["windows"] = sheet.windows(remaining(replay), replay.left)
    content = {
        "kind": "position",
        "picture": picture | {"marks": [], "evidence": sheet.scene(*scene)},
        "lanes": lanes,
        "focus": focus_on(instance, newest, scene.marks),
    }
    return pack("", sheet, frame, 1, content)
