"""The database as plain SQL. Unlike pg_dump's own formats, that loads into an older or newer server alike."""

import os
import re
import shutil
import subprocess
import tempfile
from contextlib import suppress
from typing import IO

import psycopg
from django.conf import settings
from django.db import connection
from psycopg.conninfo import make_conninfo

from config.servers.postgres import installation
from tariffs.common.errors import Refusal

BLOCK = 2**20
_COPY = re.compile(rb"COPY \S+ \(.*\) FROM stdin;\n")
_END_OF_ROWS = b"\\.\n"
# Two commands meant for psql, and a setting that servers before version 17 do not have.
_SKIPPED = (b"\\restrict ", b"\\unrestrict ", b"SET transaction_timeout ")


def dump(into: IO[bytes]) -> None:
    """Write the database as it stands at one moment. Others may go on using it."""
    address = connection.get_connection_params()
    for only_for_psycopg in ("context", "cursor_factory", "prepare_threshold"):
        address.pop(only_for_psycopg, None)
    password = {"PGPASSWORD": address.pop("password")} if "password" in address else {}  # Kept out of `ps`.
    command = [_pg_dump(), f"--dbname={make_conninfo(**address)}", f"--schema={_schema()}", "--encoding=UTF8"]
    command += ["--no-password", "--no-owner", "--no-privileges", "--no-tablespaces"]
    with tempfile.TemporaryFile("w+", errors="replace") as errors:
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, env=os.environ | password) as process:
            assert process.stdout
            shutil.copyfileobj(process.stdout, into, BLOCK)
        if process.returncode:
            errors.seek(0)
            raise Refusal(f"The database could not be dumped, so there is no backup. {errors.read().strip()}")


def load(sql: IO[bytes]) -> None:
    """Put a dump in the place of the database's tables. The caller's transaction makes that all or nothing."""
    schema = _schema()
    with connection.connection.cursor() as cursor:
        try:
            cursor.execute(f"DROP SCHEMA {schema} CASCADE")
            statements: list[bytes] = []
            for line in sql:
                if _COPY.fullmatch(line):
                    cursor.execute(b"".join(statements))
                    statements.clear()
                    with cursor.copy(line) as copy:
                        _copy_rows(sql, copy)
                elif not line.startswith(_SKIPPED):
                    statements.append(line)
            cursor.execute(b"".join(statements))
            cursor.execute("RESET ALL")
        except psycopg.Error as error:
            # Later lines may quote a member's row.
            raise Refusal(f"The database refused the backup: {str(error).splitlines()[0]}") from None


def _copy_rows(sql: IO[bytes], copy: psycopg.Copy) -> None:
    rows = bytearray()
    for line in sql:
        if line == _END_OF_ROWS:
            break
        rows += line
        if len(rows) > BLOCK:
            copy.write(bytes(rows))
            rows.clear()
    copy.write(bytes(rows))


def _schema() -> str:
    with connection.cursor() as cursor:
        cursor.execute("SELECT quote_ident(current_schema())")
        return cursor.fetchone()[0]


def _pg_dump() -> str:
    """The bundled program has no TLS, so for an outside server the machine's own comes first, if new enough."""
    if settings.DATABASE_URL and (own := shutil.which("pg_dump")):
        with suppress(OSError, subprocess.CalledProcessError):
            version = re.search(r"\d+", subprocess.check_output([own, "--version"], text=True))
            if version and int(version.group()) >= connection.connection.info.server_version // 10_000:
                return own
    return str(installation() / "bin" / "pg_dump")
