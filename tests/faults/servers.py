"""PostgreSQL and Redis that the commands know only by DATABASE_URL and REDIS_URL."""

import os
import signal
from contextlib import ExitStack, contextmanager
from urllib.parse import quote

import psycopg
from django.contrib.contenttypes.models import ContentType
from django.db import connection
from redis import Redis

from config.servers.postgres import ROLE, Postgres
from config.servers.valkey import SOCKET, Valkey


class Servers:
    def __init__(self, home):
        self.home = home
        self._postgres, self._redis = ExitStack(), ExitStack()
        self.redis_url = f"unix://{home.sockets / SOCKET}"

    def start_postgres(self):
        self._postgres.enter_context(Postgres(self.home).running())

    def crash_postgres(self):
        """SIGQUIT ends it with no checkpoint, so it must recover from its log."""
        os.kill(int((Postgres(self.home).data / "postmaster.pid").read_text().split()[0]), signal.SIGQUIT)
        self._postgres.close()
        connection.close()

    def start_redis(self):
        self._redis.enter_context(Valkey(self.home).running())

    def stop_redis(self):
        """It saves nothing."""
        self._redis.close()

    def close(self):
        with self._postgres, self._redis:
            pass

    def redis(self):
        return Redis.from_url(self.redis_url)

    def connect(self, database, **options):
        return psycopg.connect(dbname=database, **Postgres(self.home).address, **options)

    def environment(self, database):
        folder = quote(Postgres(self.home).address["host"])
        return {"DATABASE_URL": f"postgresql://{ROLE}@/{database}?host={folder}", "REDIS_URL": self.redis_url}

    def create(self, database, template="template1"):
        with self.connect("postgres", autocommit=True) as admin:
            admin.execute(f"DROP DATABASE IF EXISTS {database} WITH (FORCE)")
            admin.execute(f"CREATE DATABASE {database} TEMPLATE {template}")

    @contextmanager
    def for_django(self, database):
        """Point this process's models at the database."""

        def switch(to):
            connection.close()
            connection.settings_dict.update(to)
            ContentType.objects.clear_cache()

        usual = dict(connection.settings_dict)
        switch(Postgres(self.home).django_settings() | {"NAME": database, "PASSWORD": "", "OPTIONS": {}})
        try:
            yield
        finally:
            switch(usual)
