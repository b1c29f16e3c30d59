"""The browser code, as text: a component or a saved page has nowhere to import from."""

import re
from functools import cache
from pathlib import Path

_ASSETS = Path(__file__).with_name("assets")
_IMPORT = re.compile(r'^import (\{[^}]*\}) from "([^"]+)";\n', re.MULTILINE)
_EXPORT = re.compile(r"^export (?=(?:async )?(?:function|class|const) (\w+))", re.MULTILINE)
_COMMENT = re.compile(r"^ *(?:/\*\*(?s:(?!\*/).)*\*/|//.*)\n", re.MULTILINE)


def bundle(entry: Path) -> str:
    """One module with the code of `entry` and of all that it imports, each file in a scope of its own.

    Files may use `import { a, b } from "./relative.js"`, and `export` before a function, class or constant.
    """
    scopes: dict[Path, str] = {}
    written: list[str] = []

    def linked(file: Path) -> str:
        source = _COMMENT.sub("", file.read_text(encoding="utf-8"))
        return _IMPORT.sub(lambda found: f"const {found[1]} = {scope((file.parent / found[2]).resolve())};\n", source)

    def scope(file: Path) -> str:
        if file not in scopes:
            source = linked(file)
            scopes[file] = f"minprocModule{len(scopes)}"
            body = f"{_EXPORT.sub('', source)}return {{ {', '.join(_EXPORT.findall(source))} }};"
            written.append(f"const {scopes[file]} = (() => {{\n{body}\n}})();")
        return scopes[file]

    own = linked(entry)
    return "\n".join([*written, own])


@cache
def player_script() -> str:
    """A module that defines and exports `mountPlayer`."""
    return bundle(_ASSETS / "shell" / "player.js")


@cache
def player_style() -> str:
    """Every style sheet of the player, the shell's first."""
    sheets = sorted(_ASSETS.glob("*/*.css"), key=lambda sheet: (sheet.parent.name != "shell", sheet))
    return "\n".join(sheet.read_text(encoding="utf-8") for sheet in sheets)


def menu_style() -> str:
    """The one sheet that a still chart's toolbar needs."""
    return (_ASSETS / "shell" / "menu.css").read_text(encoding="utf-8")
