"""Everything that the Python code needs of Streamlit beyond its documented interface.

tests/ui/test_streamlit_internals.py checks each of these, and the names in assets/page.css and
assets/streamlit_internals.js.
"""

from functools import cache
from pathlib import Path
from typing import Any

import plotly
import streamlit
from streamlit import net_util
from streamlit.components.v1 import declare_component

# Streamlit serves the folder of a declared component under the declaring module's name. The version in the name lets
# a browser keep the file for good.
_PLOTLY_COMPONENT = f"plotly-{plotly.__version__}"
PLOTLY_URL = f"component/{__name__}.{_PLOTLY_COMPONENT}/plotly.min.js"
PLOTLY_FILE = Path(plotly.__file__).with_name("package_data") / "plotly.min.js"


@cache
def serve_plotly() -> None:
    """Have `PLOTLY_URL` answer, under plain `streamlit run` too. It takes effect only during a page's run."""
    declare_component(_PLOTLY_COMPONENT, path=PLOTLY_FILE.parent)


def forbid_address_lookups() -> None:
    """Streamlit would ask outside services for this machine's address before it refuses a page of another origin."""
    net_util.get_internal_ip = net_util.get_external_ip = lambda: None  # type: ignore[assignment]


def unchanging_files() -> dict[str, Path]:
    """The scripts and style sheets that a browser fetches, by address. Streamlit's have a hash in their names."""
    site = Path(streamlit.__file__).with_name("static")
    own = [*site.glob("static/js/*.js"), *site.glob("static/css/*.css")]
    return {file.relative_to(site).as_posix(): file for file in own} | {PLOTLY_URL: PLOTLY_FILE}


def config_from_environment() -> dict[str, Any]:
    """The options set by STREAMLIT_… variables, which `streamlit run` reads and `st.App.run` does not."""
    from streamlit.web.cli import main_run

    given = main_run.make_context("run", ["app.py"]).params
    options = {name.replace("_", "."): value for name, value in given.items() if name not in ("target", "args")}
    return {name: value for name, value in options.items() if value not in (None, ())}
