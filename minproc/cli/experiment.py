"""`minproc experiment`."""

from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from minproc.algorithms.heuristics import HEURISTICS
from minproc.cli import rules, shared
from minproc.explain.experiments import STANDINGS_TITLE, price_sentence, score_sentence
from minproc.explain.own_rules import algorithm_name
from minproc.explain.terms import ALGORITHM_NAMES, Words
from minproc.formats import table_csv
from minproc.instances.generators import FAMILIES, Recipe
from minproc.model import InputError
from minproc.runtime import compiled
from minproc.runtime.control import Control, Progress

if TYPE_CHECKING:
    import pandas as pd

    from minproc.studies.experiments.running import Plan, Source

_RUN_FAILED = 1
_RECIPE_FIELDS = ("family", "size", "seed", "min_duration", "max_duration", "density")


@click.command()
@click.argument("paths", metavar="[FILE|FOLDER]...", nargs=-1, type=Path)
@click.option(
    "--algorithm",
    "algorithms",
    metavar="NAME",
    multiple=True,
    help=f"{rules.ALGORITHM_HELP} May be repeated. By default the paper's four, and all of --rules.",
)
@rules.option
@click.option(
    "--versions",
    type=click.Choice(["given", "windows", "both"]),
    default="both",
    help="Run a graph as given, as its windows version, or both ways.",
)
@shared.restart_option
@shared.node_limit_option
@click.option("--time-limit", type=shared.SECONDS, metavar="S", help="Seconds a run; 10 for best and best-nondelay.")
@click.option("--workers", type=click.IntRange(1, 1024), help="By default one a core.")
@click.option("--csv", type=Path, metavar="OUT", help="Write one row for each instance and algorithm.")
@click.option("--family", type=click.Choice(FAMILIES), help="Generate the instances.")
@click.option("--count", type=click.IntRange(1, 100_000), default=20, help="Instances for each slack and spread.")
@shared.recipe_options
@click.option("--spread", type=int, multiple=True, default=[Recipe.spread], help="Windows: may be repeated.")
@click.option("--slack", type=float, multiple=True, default=[Recipe.slack], help="Windows: may be repeated.")
@shared.reading_options
def experiment(paths: tuple[Path, ...], workers: int | None, csv: Path | None, **given: Any) -> None:
    """Run algorithms on files, folders or a generated family. Ctrl-C keeps what has finished."""
    from minproc.studies.experiments.running import Plan, family_grid  # pandas is slow to import

    own = rules.read(given)
    algorithms = rules.algorithms(given["algorithms"] or [*Plan.algorithms, *own], own)
    sources: list[Source] = [file for path in paths for file in _files(path)]
    if given["family"]:
        recipe = Recipe(**{name: given[name] for name in _RECIPE_FIELDS})
        sources += family_grid(recipe, given["count"], given["slack"], given["spread"])
    if not sources:
        raise InputError("There is nothing to run. Give files, a folder with files in it, or --family.")
    shared.check_output(csv, (source for source in sources if isinstance(source, Path)))
    limits = {name: given[name] for name in ("versions", "restart", "node_limit", "time_limit")}
    plan = Plan(algorithms, options=shared.read_options(given), **limits)
    rows, stopped = _run(sources, plan, workers)
    _show_results(rows, len(sources), plan.names, stopped, csv)


def _show_results(rows: "pd.DataFrame", sources: int, names: tuple[str, ...], stopped: bool, csv: Path | None) -> None:
    """Print and save them, and exit with the status that they call for."""
    from minproc.studies.experiments.running import RULE_FAILED, coverage, rule_failure

    failed = rows[rows["error"].notna() & ~rows["status"].isin([RULE_FAILED])]
    for name, error in zip(failed["instance"], failed["error"], strict=True):
        click.echo(f"Skipped {name}: {error}", err=True)
    covered = coverage(rows, sources)
    if stopped and covered.not_run:
        click.echo(f"Stopped after {sources - covered.not_run:,} of {sources:,}.", err=True)
        if rows.empty:  # an earlier run's CSV stays
            raise SystemExit(shared.INTERRUPTED)
    if covered.failed or covered.not_run or (covered.bad and covered.solved):
        click.echo(f"{covered.shortfall()}\n")
    if covered.solved:
        click.echo(_summary(rows, names))
    if csv:
        shared.save(csv, table_csv(rows))
    if failure := rule_failure(rows):
        raise failure
    if covered.failed:
        raise SystemExit(_RUN_FAILED)
    if covered.bad == sources:
        raise SystemExit(shared.BAD_INPUT)
    if not covered.solved:
        raise SystemExit(shared.INTERRUPTED)


def _run(sources: "list[Source]", plan: "Plan", workers: int | None) -> "tuple[pd.DataFrame, bool]":
    """The rows, and whether Ctrl-C stopped the work."""
    from minproc.runtime.channel import Channel
    from minproc.runtime.workers import cores, process_pool
    from minproc.studies.experiments.running import run_experiment

    workers, channel = workers or cores(), Channel()
    setup = partial(compiled.set_waiting, partial(channel.report, Progress("compiling")))
    with process_pool(workers, setup) as pool, shared.progress_bar("experiment") as bar:

        def show(progress: Progress) -> None:
            if channel.latest():  # the workers report nothing else
                shared.say_compiling()
            bar(progress)

        with closing(channel), shared.stoppable(channel.close) as stopped:
            rows = run_experiment(sources, plan, pool, workers, Control(None, channel.should_stop, show))
        if stopped():
            pool.kill()  # a worker may be starting or compiling, and its result is no longer wanted
    return rows, stopped()


def _files(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = (file for file in sorted(path.rglob("*")) if file.is_file())
    return [file for file in found if not any(part.startswith(".") for part in file.relative_to(path).parts)]


def _summary(rows: "pd.DataFrame", algorithms: tuple[str, ...]) -> str:
    from minproc.studies.experiments import tables

    shown = {}
    if any(algorithm in HEURISTICS for algorithm in algorithms):  # the table has no column for any other
        shown["Mean relative error, (processors - LB) / LB"] = tables.relative_errors(rows)
    for algorithm in ("mpels-iit", "bb", "best"):
        if algorithm in algorithms:
            shown[f"{ALGORITHM_NAMES[algorithm]}, per cent of instances"] = tables.quality_classes(rows, algorithm)
    if (standings := tables.standings(rows)) is not None:
        shown[STANDINGS_TITLE] = standings.assign(Algorithm=standings["Algorithm"].map(algorithm_name))
    parts = []
    for title, table in shown.items():
        text = table.astype({"Instances": "string"}).fillna({"Instances": ""}).to_string(index=False, na_rep="")
        parts.append(f"{title}\n{text}")
    if (duels := tables.duels(rows)) is not None:
        parts.append(score_sentence(*tables.score(duels), Words()))
    if (prices := tables.prices(rows)) is not None:
        parts.append(price_sentence(*tables.price_score(prices), Words()))
    return "\n\n".join(parts)
