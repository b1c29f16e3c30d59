import ast

from tests.mutations.changes import mutants


def test_each_mutant_is_the_file_with_one_change(tmp_path):
    (file := tmp_path / "bounds.py").write_text("def exact(a, b):\n    return a < b\n\ndef other(a):\n    return a + 1")
    changed = [ast.unparse(mutant.source).split("\n") for mutant in mutants(file)]
    assert [(lines[1].strip(), lines[4].strip()) for lines in changed] == [
        ("return a <= b", "return a + 1"),
        ("return a < b", "return a"),
        ("return a < b", "return a + 2"),
    ]
    assert [mutant.function.name for mutant in mutants(file, mentioning="EXACT")] == ["exact"]
