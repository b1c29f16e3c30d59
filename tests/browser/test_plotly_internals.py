"""The private parts of plotly.js that we use are still there, and are used only in one script and one sheet."""

import re
from pathlib import Path

import minproc
from minproc.player.scripts import bundle
from minproc.ui.streamlit_internals import PLOTLY_FILE

PACKAGE = Path(minproc.__file__).parent
[INTERNALS] = PACKAGE.rglob("plotly_internals.js")
[SHEET] = PACKAGE.rglob("plotly_internals.css")
PRIVATE_NAME = re.compile(
    r"__data__|\._full[A-Z]\w+|\.(?:barlayer|scatterlayer|draglayer|nsewdrag|main-svg|textpoint|modebar)\b"
)
DRAW = """async (source) => {
    const { drawnAxis, drawnBars } = await import(URL.createObjectURL(new Blob([source], { type: "text/javascript" })));
    const layout = { width: 300, height: 200, margin: { l: 50, r: 50 }, xaxis: { range: [0, 4] } };
    const bars = { type: "bar", x: [1, 3], y: [1, 2], customdata: [7, 8] };
    const plot = await Plotly.newPlot(document.body, [bars], layout);
    try {
        const { start, length, pixelOf } = drawnAxis(plot, "xaxis");
        return [drawnBars(plot).map((bar) => bar.customdata), start, length, pixelOf(1)];
    } catch (error) {
        return String(error);
    }
}"""
MISSING_CLASSES = """async (classes) => {
    const cells = [{ type: "heatmap", z: [[1]] }, { mode: "text", x: [0], y: [0], text: ["a<br>b"] }];
    await Plotly.newPlot(document.body, cells);
    return classes.filter((name) => !document.querySelector(name));
}"""


def test_bars_axes_and_classes_are_where_we_look_for_them(browser):
    classes = re.findall(r"(?<!\w)\.(?!mp-)[a-z][\w-]+", SHEET.read_text(encoding="utf-8"))
    with browser.new_page() as page:
        page.add_script_tag(path=PLOTLY_FILE)
        found = page.evaluate(DRAW, bundle(INTERNALS))
        missing = page.evaluate(MISSING_CLASSES, classes)
    assert found == [[7, 8], 50, 200, 100], f"plotly.js has changed: mend {INTERNALS.name}"
    assert classes
    assert not missing, f"plotly.js has changed: mend {SHEET.name}"


def test_no_other_file_uses_such_names():
    files = [
        file
        for ending in ("py", "js", "css", "html")
        for file in PACKAGE.rglob(f"*.{ending}")
        if file not in (INTERNALS, SHEET)
    ]
    strays = {file.name: found for file in files if (found := PRIVATE_NAME.findall(file.read_text(encoding="utf-8")))}
    assert not strays, f"plotly.js's private names belong in {INTERNALS.name} or {SHEET.name}"
