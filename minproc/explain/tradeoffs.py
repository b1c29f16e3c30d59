"""The trade-off between processors and time, in plain words."""

from minproc.explain.terms import Terms
from minproc.studies.tradeoff import Point, TradeOff


def one_fewer_sentence(trade_off: TradeOff, terms: Terms) -> str:
    now = trade_off.current(terms.instance)
    opening = f"{terms.count(now.processors)} meet{'s' if now.processors == 1 else ''} the deadline"
    opening += f" of {terms.at(terms.instance.horizon)}" if trade_off.axis == "deadline" else "s"
    fewer = next((point for point in trade_off.points if point.processors < now.processors), None)
    if now.processors <= 1:
        return f"{opening}, so there is none to save."
    if fewer is None:
        return f"{opening}; no schedule for fewer was found in the time allowed."
    if trade_off.axis == "deadline":
        hedge = "" if fewer.proven else "at most "
        late = terms.amount(fewer.time - terms.instance.horizon)
        return f"{opening}. With {fewer.processors:,}, the work ends {hedge}{late} later, at {terms.at(fewer.time)}."
    # Only the worst lateness is least: most deadlines may not have to move at all.
    enough = f"making every deadline later by {terms.amount(fewer.time)} is enough"
    return f"{opening}. With {fewer.processors:,}, {enough}; {'no less will' if fewer.proven else 'less may'} do."


def point_sentence(trade_off: TradeOff, point: Point, terms: Terms) -> str:
    count = terms.count(point.processors)
    if trade_off.axis == "deadline":
        proof = "no schedule ends sooner" if point.proven else f"it cannot end before {terms.at(point.bound)}"
        return f"With {count}, the work ends at {terms.at(point.time)}; {proof}."
    if not point.time:
        return f"With {count}, every deadline is met as it stands."
    found = f"{count} can do it if every deadline is later by {terms.amount(point.time)}"
    if point.proven:
        return f"{found}; no less will do."
    if point.bound:
        return f"{found}; they must be later by at least {terms.amount(point.bound)}."
    return f"{found}; less may do."
