"""How many nodes each pruning rule saves."""

import plotly.graph_objects as go

from minproc.algorithms.search.savings import Effort
from minproc.explain.prunes import RULES
from minproc.figures.style import BLUE, FAINT, RULE_STYLES, figure, layout


def savings_chart(efforts: list[Effort]) -> go.Figure:
    """One bar for the rules as chosen, the first of `efforts`, and one for each rule switched."""
    base = efforts[0]
    labels, notes, colours = [], [], []
    for effort in efforts:
        note = f"{effort.placed:,} placed" + (" and not finished" if effort.unfinished else "")
        if effort.rule is None:
            labels.append("Rules as chosen")
            colours.append(BLUE)
        else:
            style = RULE_STYLES[effort.rule]
            labels.append(f"{'With' if effort.switched_on else 'Without'} {RULES[effort.rule].name} {style.glyph}")
            colours.append(style.colour)
            note += f": {_saving(effort, base) if effort.switched_on else _saving(base, effort)}"
        notes.append(note)
    bars = {
        "type": "bar",
        "orientation": "h",
        "y": labels,
        "x": [effort.placed for effort in efforts],
        "text": notes,
        "textposition": "outside",
        "cliponaxis": False,
        "marker": {"color": colours},
        "customdata": [effort.rule or "" for effort in efforts],
        "hovertext": ["Click for its tree" if effort.rule else "" for effort in efforts],
        "hoverinfo": "text",
    }
    nodes = {
        "title": {"text": "Placed nodes"},
        "range": [0, 1.7 * max(1, *(effort.placed for effort in efforts))],
        "gridcolor": FAINT,
    }
    rules = {"autorange": "reversed", "automargin": True, "ticklabelstandoff": 6}
    return figure([bars], layout(100 + 46 * len(efforts), xaxis=nodes, yaxis=rules, showlegend=False))


def _saving(with_rule: Effort, without_rule: Effort) -> str:
    saved = without_rule.placed - with_rule.placed
    if with_rule.unfinished:
        return "its saving is unknown"
    if without_rule.unfinished:
        return f"the rule saves at least {saved:,}" if saved > 0 else "its saving is unknown"
    return f"the rule saves {saved:,}" if saved >= 0 else f"the rule costs {-saved:,} more"
