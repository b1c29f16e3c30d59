"""A show as one HTML file that plays offline."""

from minproc.documents.rendering import render
from minproc.explain.terms import Terms
from minproc.explain.verdicts import describe_instance
from minproc.explain.waiting import waiting_statement
from minproc.figures.number_line import STYLE, counts_html
from minproc.instances.samples import shown_name
from minproc.player.payload import Payload
from minproc.player.scripts import player_script, player_style
from minproc.studies.comparison import ComparisonSummary


def offline_page(payload: Payload, terms: Terms, summary: ComparisonSummary | None = None) -> str:
    """The player as one HTML file. With a `summary`, the headline is the verdict on waiting, with its picture."""
    return render(
        "player.html",
        title=shown_name(terms.instance.name) or "minproc",
        about=describe_instance(terms),
        payload=payload._replace(headline=str(waiting_statement(summary, terms))) if summary else payload,
        picture=summary and counts_html(summary, terms),
        player_style=player_style() + STYLE,
        player_script=player_script(),
    )
