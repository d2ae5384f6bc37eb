"""What goes wrong with a backup or a restore, and that nothing is lost by it."""

import errno
import json
from pathlib import Path
from zipfile import ZipFile

import pytest
from django.contrib.auth.models import User

from config import __version__
from config.backups import dumps
from config.backups.archive import checked_archive
from config.backups.operations import back_up, restore
from config.backups.swap import Swap, covered_files, refuse_if_cut_off
from config.home import Home
from tariffs.common.errors import Refusal

pytestmark = pytest.mark.slow

SQL = """CREATE SCHEMA public;
CREATE TABLE public.django_migrations (id integer, app text, name text, applied timestamptz);
COPY public.django_migrations (id, app, name) FROM stdin;
1\tbilling\t0001_initial
\\.
"""


@pytest.fixture
def home(tmp_path):
    (home := Home(tmp_path / "home")).create()
    (home.media / "ours.csv").write_text("ours")
    (home.path / "bank_key").write_text("our key")
    return home


def contents(home):
    return {file.name: file.read_text() for file in covered_files(home)}, sorted(home.path.iterdir())


def archive(folder, sql=SQL, **changes):
    manifest = {
        "release": __version__,
        "made_at": "2017-01-01T08:00:00Z",
        "migrations": [["billing", "0001_initial"]],
        "files": ["bank_key", "media/theirs.csv"],
    }
    with ZipFile(path := folder / "backup.zip", "w") as file:
        file.writestr("manifest.json", json.dumps(manifest | changes))
        file.writestr("database.sql", sql)
        file.writestr("home/bank_key", "their key")
        file.writestr("home/media/theirs.csv", "theirs")
    return path


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"release": "999.0", "files": {"in": "another form"}}, "newer release"),
        ({"migrations": [["billing", "9999_later"]]}, "newer release"),
        ({"files": ["media/lost.csv"]}, "lost.csv is missing"),
        ({"files": ["media/../../outside"]}, "no place in a backup"),
        ({"files": ["/outside"]}, "no place in a backup"),
        ({"release": None}, "not a Meterbook backup"),
    ],
)
def test_an_archive_is_refused_for_what_its_manifest_says(tmp_path, changes, message):
    with pytest.raises(Refusal, match=message), checked_archive(archive(tmp_path, **changes)):
        pass


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (lambda data: data[:-30], "cut short"),
        (lambda data: b"account,name\n", "not a Meterbook backup"),
        (lambda data: data.replace(b"CREATE TABLE", b"CREATE FABLE"), "database.sql is missing or fails"),
        (lambda data: data.replace(b"their key", b"other key"), "bank_key is missing or fails"),
    ],
)
def test_a_damaged_archive_is_refused(tmp_path, damage, message):
    path = archive(tmp_path)
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(Refusal, match=message), checked_archive(path):
        pass


def test_a_restore_that_fails_in_the_database_or_among_the_files_changes_nothing(db, home, tmp_path, monkeypatch):
    User.objects.create(username="ours")
    before = contents(home)
    with checked_archive(archive(tmp_path, SQL + "SELECT 1 / 0;")) as bad, pytest.raises(Refusal, match="by zero"):
        restore(home=home, archive=bad)
    assert (User.objects.get().username, contents(home)) == ("ours", before)

    def rename(source, target, usual=Path.rename):
        if source == Swap(home).new / "media":  # By now the keys have been exchanged.
            raise OSError(errno.ENOSPC, "No space left on device")
        return usual(source, target)

    monkeypatch.setattr(Path, "rename", rename)
    with checked_archive(archive(tmp_path)) as good, pytest.raises(Refusal, match="No space left"):
        restore(home=home, archive=good)
    assert (User.objects.get().username, contents(home)) == ("ours", before)


def test_a_restore_killed_among_the_files_keeps_the_old_ones_and_stops_other_commands(home):
    swap = Swap(home)
    with swap.staging() as folder:
        (folder / "bank_key").write_text("their key")
        (killed := swap.exchanged()).__enter__()
        assert [key.read_text() for key in swap.old.glob("*/bank_key")] == ["our key"]
        with pytest.raises(Refusal, match="cut off"):
            refuse_if_cut_off(home)
        killed.__exit__(None, None, None)
    refuse_if_cut_off(home)


def test_a_backup_that_fails_leaves_the_last_one_and_no_part_of_itself(db, home, tmp_path, monkeypatch):
    (last := tmp_path / "last.zip").write_text("The last backup")
    monkeypatch.setattr(dumps, "_pg_dump", lambda: "false")
    for arguments, message in [
        ({"to": last}, "already exists"),
        ({"to": last, "replace": True}, "could not be dumped"),
        ({"to": tmp_path / "absent/new.zip"}, "No such file"),
        ({"to": home.media}, "among the files that a backup holds"),
    ]:
        with pytest.raises(Refusal, match=message):
            back_up(home=home, **arguments)
    assert last.read_text() == "The last backup"
    assert sorted(tmp_path.iterdir()) == [home.path, last]
