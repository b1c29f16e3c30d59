"""`minproc trace`."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from minproc.algorithms.search import ALL_RULES, OUR_RULES, Trace, choose_rules, search
from minproc.cli import shared
from minproc.explain.searches import caption, outcome_sentence, steps, trace_to_dict
from minproc.explain.terms import Terms

_MAX_INDENT = 20


@click.command()
@click.argument("file")
@click.option("--processors", type=shared.PROCESSORS, metavar="M", required=True)
@click.option("--without", type=click.Choice(ALL_RULES), multiple=True, help="Switch a rule off.")
@click.option("--with", "extra", type=click.Choice(OUR_RULES), multiple=True, help="Switch a rule of ours on.")
@shared.problem_options
@shared.node_limit_option
@shared.json_option
@click.option("--html", type=Path, metavar="OUT", help="Write the search as a page that plays offline.")
@shared.word_options
@shared.reading_options
def trace(file: str, processors: int, as_json: bool, html: Path | None, **given: Any) -> None:
    """Show every node of the search on M processors, and why each pruned one was pruned."""
    shared.check_output(html, [file])
    rules = choose_rules(given["without"], given["extra"])
    terms, _ = shared.load(file, given, repeat_caveats=True)
    with shared.terminal_control(file) as control:
        searched = search(terms.instance, processors, rules=rules, node_limit=given["node_limit"], control=control)
    if html:
        from minproc.player import offline_page, search_payload  # plotly is slow to import

        shared.save(html, offline_page(search_payload(searched, terms), terms))
    if as_json:
        click.echo(json.dumps(trace_to_dict(searched, terms)))
    else:
        nodes = [] if html else _lines(searched, terms)
        click.echo("\n".join([*nodes, outcome_sentence(searched, terms)]))


def _lines(searched: Trace, terms: Terms) -> Iterator[str]:
    depth: dict[int | None, int] = {None: -1}
    for step in steps(searched):
        depth[step.node] = depth[searched.nodes[step.node].parent] + 1
        title, sentence, _ = caption(searched, step, terms)
        yield f"{'  ' * min(depth[step.node], _MAX_INDENT)}{title}. {sentence}"
