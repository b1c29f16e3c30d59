"""The room that a picture is laid out for. In a wider page it stretches, and its type keeps its size."""

from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

import plotly.graph_objects as go


class Room(NamedTuple):
    """In pixels."""

    width: int
    height: int


# The laptop's height leaves the picture's sentence on a screen of 768 pixels.
LAPTOP, TABLET, PHONE = Room(1180, 460), Room(700, 520), Room(340, 560)
# Many tasks come from a file, and what is said of its reading stands above the picture.
LOW_LAPTOP = Room(1180, 400)


def for_rooms(draw: Callable[[Room], go.Figure], *rooms: Room) -> go.Figure:
    """The figure for the first of `rooms`, the widest. It carries the others, of which the browser takes what fits."""
    narrower = [{"below": wider.width, "figure": draw(room).to_plotly_json()} for wider, room in pairwise(rooms)]
    return draw(rooms[0]).update_layout(meta={"narrower": narrower})
