"""The largest file that minproc reads. The model bounds the instance itself."""

from minproc.formats.question import error_at
from minproc.model import InputError
from minproc.model.limits import MAX_ARCS, MAX_TASKS

MAX_BYTES = 50_000_000
MAX_NESTING = 100
MAX_COLUMNS = 1_000  # also the most attributes of a node
MAX_ROWS = 2**20  # all that a spreadsheet has
MAX_LINE = 1_000 * MAX_TASKS  # characters: enough to name every task as a predecessor
MAX_ROW_CELLS = 20_000  # a spreadsheet's row with its empty cells, or predecessors that run on into further cells
MAX_CELLS = 11 * MAX_TASKS * MAX_COLUMNS // 10  # with room for titles and remarks
MAX_VALUES = MAX_ARCS + 50 * MAX_TASKS  # filled cells: each takes far more memory than its few bytes in the file
MAX_ELEMENTS = 500_000  # of GraphML; networkx keeps about a kilobyte for each
MAX_GML_WORDS = 2_000_000
MAX_JSON_VALUES = 3 * MAX_ARCS  # WfFormat states each arc at both ends


def check_bytes(count: int, what: str = "The file") -> None:
    if count > MAX_BYTES:
        raise InputError(f"{what} is larger than the limit of {MAX_BYTES // 10**6} MB.")


def check_tasks(count: int) -> None:
    if count > MAX_TASKS:
        raise InputError(f"There are more tasks than the limit of {MAX_TASKS:,}.")


def check_arcs(count: int) -> None:
    if count > MAX_ARCS:
        raise InputError(f"There are more arcs than the limit of {MAX_ARCS:,}.")


def check_nesting(depth: int) -> None:
    if depth > MAX_NESTING:
        raise InputError(f"Brackets are nested deeper than the limit of {MAX_NESTING}.")


def check_rows(count: int) -> None:
    if count > MAX_ROWS:
        raise InputError(f"The table has more rows, empty ones included, than the limit of {MAX_ROWS:,}.")


def check_cells(count: int, filled: int) -> None:
    if filled > MAX_VALUES:
        raise InputError(f"The table has more filled cells than the limit of {MAX_VALUES:,}.")
    if count > MAX_CELLS:
        raise InputError(f"The table has more cells, empty ones included, than the limit of {MAX_CELLS:,}.")


def check_elements(count: int) -> None:
    if count > MAX_ELEMENTS:
        raise InputError(f"The graph has more elements than the limit of {MAX_ELEMENTS:,}. Bring it as a table.")


def too_wide(place: str = "") -> InputError:
    return error_at(place, f"The table has more columns than the limit of {MAX_COLUMNS:,}.")
