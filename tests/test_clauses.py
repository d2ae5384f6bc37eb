"""The table in docs/clauses.md names only pages and tests that exist."""

import ast
from functools import cache
from pathlib import Path
from types import SimpleNamespace

from tariffs.common import menu

ROOT = Path(__file__).parent.parent
APPS = ("tariffs", "members", "billing", "retail_access")
RECORDS = ("Payment", "Supplier", "Switch")
NO_PAGE = "No software"


def rows():
    lines = (ROOT / "docs/clauses.md").read_text(encoding="utf-8").splitlines()
    table = [[cell.strip() for cell in line.strip("|").split("|")] for line in lines if line.startswith("|")]
    assert len(table) > 2
    return [SimpleNamespace(**dict(zip(map(str.lower, table[0]), cells, strict=True))) for cells in table[2:]]


@cache
def parsed(path):
    return ast.parse(path.read_text(encoding="utf-8"))


def is_defined(cited):
    path, *names = cited.strip("`").split("::")
    if not names or not names[-1].startswith("test_") or not (ROOT / path).is_file():
        return False
    node = parsed(ROOT / path)
    for name in names:
        node = node and next((each for each in node.body if getattr(each, "name", "") == name), None)
    return isinstance(node, ast.FunctionDef)


def task_pages():
    sources = (path for app in APPS for path in (ROOT / app).rglob("*.py"))
    for path in (path for path in sources if "    title = " in path.read_text(encoding="utf-8")):
        for task in (each for each in parsed(path).body if isinstance(each, ast.ClassDef) and each.decorator_list):
            on_account = ast.unparse(task.decorator_list[0]).startswith(("account_task(", "retail_task("))
            for line in task.body:
                match line:
                    case ast.Assign([ast.Name("title"), *_], ast.Constant(title)):
                        yield from (f"{place} → {title}" for place in (("Account",) if on_account else RECORDS))


def menu_pages():
    anyone = SimpleNamespace(path="", user=SimpleNamespace(has_perm=lambda permission: True))
    return [f"{group['title']} → {item['title']}" for group in menu.navigation(anyone)[1:] for item in group["items"]]


def test_every_cited_test_exists():
    cited = [row for row in rows() if row.test or not row.page.startswith(NO_PAGE)]
    assert [row for row in cited if not is_defined(row.test)] == []


def test_every_cited_page_exists():
    cited = {page for row in rows() if not row.page.startswith(NO_PAGE) for page in row.page.split("; ")}
    assert cited - {*task_pages(), *menu_pages()} == set()
