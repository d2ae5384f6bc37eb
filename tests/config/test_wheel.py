"""Meterbook as it is installed for real use, away from the checkout."""

import shutil
import subprocess
import sys
import sysconfig
from zipfile import ZipFile

import pytest

from tests.support.commands import ROOT

pytestmark = pytest.mark.slow

PACKAGES = ("config", "tariffs", "members", "billing", "retail_access", "templates")
VISIT = """
import sys
from django.test import Client
from billing.paper import type
client = Client(SERVER_NAME="localhost")
client.force_login(User.objects.create_superuser("manager"))
assert "On the letterhead" in client.get("/admin/cooperative/").text
assert client.get("/static/meterbook/meterbook.css").status_code == 200
from django.template.loader import get_template
print(type.__file__, get_template("kit/page.html").origin.name, sep="\\n")
"""


def pip(*arguments):
    offline = ["--no-deps", "--no-index", "--disable-pip-version-check", "--quiet"]
    done = subprocess.run([sys.executable, "-m", "pip", *arguments, *offline], capture_output=True, text=True)
    assert not done.returncode, done.stderr


def test_the_wheel_holds_the_whole_product_and_runs_without_the_checkout(coop, tmp_path):
    source, installed = tmp_path / "source", tmp_path / "installed"
    for name in (*PACKAGES, "tests", "docs"):
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__", ".*"))
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    product = {
        str(path.relative_to(source)) for name in PACKAGES for path in (source / name).rglob("*") if path.is_file()
    }
    pip("wheel", "--no-build-isolation", "--wheel-dir", tmp_path, source)
    (wheel,) = tmp_path.glob("meterbook-*.whl")
    with ZipFile(wheel) as contents:
        assert {name for name in contents.namelist() if ".dist-info/" not in name} == product
        metadata = contents.read(next(name for name in contents.namelist() if name.endswith("/METADATA")))
    assert b"Requires-Dist: font-source-sans-pro" in metadata  # The font of bills and notices.

    pip("install", "--no-compile", "--target", installed, wheel)
    shutil.rmtree(source)
    # Without `site`, the dependencies are found but the development install's link to the checkout is not.
    coop.program = [sys.executable, "-S", installed / "bin/meterbook"]
    coop.env["PYTHONPATH"] = f"{installed}:{sysconfig.get_path('purelib')}"
    assert "Thumb" in coop("init", "--book", "thumb", cwd=tmp_path).stdout
    found = coop("shell", "-v0", "-c", VISIT, cwd=tmp_path).stdout.splitlines()
    assert found == [str(installed / "billing/paper/type.py"), str(installed / "templates/kit/page.html")]
