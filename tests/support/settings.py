"""The product's settings, in a throwaway home of this test process's own."""

import atexit
import os
import shutil
import tempfile

_folder = tempfile.mkdtemp(prefix="meterbook-test-")
atexit.register(shutil.rmtree, _folder, ignore_errors=True)
for _name in [name for name in os.environ if name.startswith("METERBOOK_") or name in ("REDIS_URL", "EMAIL_URL")]:
    del os.environ[_name]
os.environ["METERBOOK_HOME"] = _folder

from config.settings import *  # noqa: E402, F403
from config.settings import DATABASES  # noqa: E402

DATABASES["default"]["TEST"] = {"NAME": f"test_meterbook_{os.getpid()}"}  # Runs may share an outside server.
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
SESSION_COOKIE_AGE = 10 * 365 * 86_400  # Tests move the clock by days, and count queries.
WHITENOISE_AUTOREFRESH = True  # Otherwise every test client lists all the static files.
CELERY_TASK_ALWAYS_EAGER = CELERY_TASK_EAGER_PROPAGATES = True
CELERY_BROKER_URL = "memory://localhost/"
CELERY_RESULT_BACKEND = "cache+memory://"
