"""The manual's table of settings, against what the settings really read."""

import os
import re
import runpy

from tests.support.commands import ROOT

ROW = re.compile(r"^\| `([A-Z_]+)` \| (.+?) \|", re.MULTILINE)
OURS = re.compile(r"METERBOOK_\w+|\w+_URL")


class Watched(dict):
    def __init__(self, values):
        super().__init__(values)
        self.read = set()

    def get(self, name, default=None):
        self.read.add(name)
        return super().get(name, default)


def settings_with(monkeypatch, variables):
    environment = Watched({"METERBOOK_HOME": os.environ["METERBOOK_HOME"], **variables})
    with monkeypatch.context() as patch:
        patch.setattr(os, "environ", environment)
        settings = runpy.run_path(ROOT / "config/settings.py")
    values = {name: value for name, value in settings.items() if name.isupper() and "SECRET_KEY" not in name}
    return values, environment.read


def test_the_table_lists_every_setting_with_its_real_default(monkeypatch):
    table = dict(ROW.findall((ROOT / "docs/deployment.md").read_text().partition("## Settings")[2]))
    usual, read = settings_with(monkeypatch, {})
    assert table.keys() == set(filter(OURS.fullmatch, read))

    literal = {name: default.strip("`") for name, default in table.items() if re.fullmatch(r"`[^`]+`", default)}
    assert len(literal) > 5
    assert settings_with(monkeypatch, literal)[0] == usual
