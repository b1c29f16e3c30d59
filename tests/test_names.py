import ast
from collections import defaultdict

from minproc.instances.samples import DASHBOARD


def test_no_two_classes_have_one_name():
    files_by_name = defaultdict(list)
    for file in (DASHBOARD / "minproc").rglob("*.py"):
        for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ClassDef):
                files_by_name[node.name.lstrip("_")].append(file.name)
    assert "Instance" in files_by_name
    assert {name: files for name, files in files_by_name.items() if len(files) > 1} == {}
