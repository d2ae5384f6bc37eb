"""Importing this starts nothing and writes nothing. docs/deployment.md lists the environment variables."""

import secrets
from datetime import timedelta
from pathlib import Path

from config import environment as env
from config.home import Home
from config.servers.postgres import Postgres
from config.servers.valkey import Valkey

ROOT = Path(__file__).resolve().parent.parent
_home = Home.from_environment()

METERBOOK_HOME = _home.path
METERBOOK_WORKERS = env.number("METERBOOK_WORKERS", default=env.cores(), least=1, most=1024)
METERBOOK_WEB_WORKERS = env.number("METERBOOK_WEB_WORKERS", default=2, least=1, most=64)
METERBOOK_CHUNK_SIZE = env.number("METERBOOK_CHUNK_SIZE", default=3000, least=1, most=10_000)
METERBOOK_NIGHTLY_HOUR = env.number("METERBOOK_NIGHTLY_HOUR", default=3, least=0, most=23)
METERBOOK_API_CALLS_A_MINUTE = env.number("METERBOOK_API_CALLS_A_MINUTE", default=600, least=1, most=10**6)

INSTALLED_APPS = [
    "unfold.apps.BasicAppConfig",
    "unfold.contrib.filters",
    "unfold.contrib.forms",
    "members.sign_in.apps.StaffSiteConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django.contrib.postgres",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "pghistory",
    "pgtrigger",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "tariffs",
    "members",
    "billing",
    "retail_access",
    "config",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "config.middleware.protective_headers",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "members.sign_in.sessions.idle_timeout",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "pghistory.middleware.HistoryMiddleware",
    "config.middleware.book_time_zone",
    "axes.middleware.AxesMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [METERBOOK_HOME / "templates", ROOT / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]
ROOT_URLCONF = "config.urls"
FORMAT_MODULE_PATH = "config.formats"
USE_I18N = False
LANGUAGES = [("en", "English")]  # Unfold looks up each one on every page.
USE_TZ = True
TIME_ZONE = "UTC"  # Pages and business dates use the rate book's zone.

# Servers
DATABASE_URL = env.text("DATABASE_URL")
REDIS_URL = env.text("REDIS_URL")
DATABASES = {"default": env.database(DATABASE_URL) if DATABASE_URL else Postgres(_home).django_settings()}
# A new connection's first page is slow, so each thread keeps its own until a restart of the server breaks it.
DATABASES["default"] = {"CONN_MAX_AGE": None, "CONN_HEALTH_CHECKS": True, **DATABASES["default"]}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

CELERY_BROKER_URL = CELERY_RESULT_BACKEND = env.broker(REDIS_URL) if REDIS_URL else Valkey(_home).url
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_ACCEPT_CONTENT = ["json"]
CELERY_TASK_SERIALIZER = CELERY_RESULT_SERIALIZER = "json"
CELERY_TASK_IGNORE_RESULT = True
# Tasks are safe to repeat, so one whose worker dies is handed out again.
CELERY_TASK_ACKS_LATE = CELERY_TASK_REJECT_ON_WORKER_LOST = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_DB_REUSE_MAX = 1000  # config/celery.py decides when to close a connection.

# Security
DEBUG = False
GIVEN_SECRET_KEY = env.text("METERBOOK_SECRET_KEY")
SECRET_KEY = GIVEN_SECRET_KEY or _home.secret_key() or secrets.token_urlsafe(50)  # The last until there is a home.
_hosts = env.words("METERBOOK_ALLOWED_HOSTS")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *_hosts]
CSRF_TRUSTED_ORIGINS = env.words("METERBOOK_CSRF_ORIGINS")
_tls_proxy = env.flag("METERBOOK_TLS_PROXY")
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _tls_proxy else None
SECURE_SSL_REDIRECT = _tls_proxy
SECURE_HSTS_SECONDS = env.number("METERBOOK_HSTS_SECONDS", default=31_536_000 if _tls_proxy else 0, least=0, most=10**9)
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = env.flag("METERBOOK_HSTS_SUBDOMAINS", default=True)
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = env.flag("METERBOOK_SECURE_COOKIES", default=_tls_proxy)

# Signing in
AUTHENTICATION_BACKENDS = ["members.sign_in.permissions.Backend"]
SESSION_ENGINE = "members.sign_in.sessions"
SESSION_COOKIE_AGE = 60 * env.number("METERBOOK_IDLE_MINUTES", default=30, least=5, most=1440)
SESSION_EXPIRE_AT_BROWSER_CLOSE = True
AXES_FAILURE_LIMIT = env.number("METERBOOK_LOCKOUT_FAILURES", default=5, least=2, most=100)
AXES_COOLOFF_TIME = timedelta(minutes=env.number("METERBOOK_LOCKOUT_MINUTES", default=15, least=1, most=1440))
# A whole office shares one address. Counting by name alone covers every address, which axes' check does not see.
AXES_LOCKOUT_PARAMETERS = ["username"]
SILENCED_SYSTEM_CHECKS = ["axes.W006"]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_USERNAME_FORM_FIELD = "username"
AXES_SENSITIVE_PARAMETERS = ["username", "code", "old_code", "csrfmiddlewaretoken"]
AXES_LOCKOUT_CALLABLE = "members.sign_in.views.locked"
AXES_CLIENT_STR_CALLABLE = "members.sign_in.lockout.name_in_log"
AXES_ENABLE_ADMIN = AXES_VERBOSE = False
AXES_DISABLE_ACCESS_LOG = True
OTP_TOTP_ISSUER = "Meterbook"
OTP_TOTP_THROTTLE_FACTOR = OTP_STATIC_THROTTLE_FACTOR = 0  # Wrong codes count towards the lockout instead.
LOGIN_URL = "admin:login"
LOGIN_REDIRECT_URL = "admin:index"
_validators = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_validators}.UserAttributeSimilarityValidator"},
    {"NAME": f"{_validators}.MinimumLengthValidator", "OPTIONS": {"min_length": 12}},
    {"NAME": f"{_validators}.CommonPasswordValidator"},
    {"NAME": f"{_validators}.NumericPasswordValidator"},
]

# Files. Media has no URL: views hand it out after checking permission.
STATIC_URL = "/static/"
WHITENOISE_USE_FINDERS = True  # Served from where they are installed, so there is nothing to collect.
MEDIA_ROOT = _home.media
FILE_UPLOAD_PERMISSIONS = 0o600
FILE_UPLOAD_DIRECTORY_PERMISSIONS = 0o700

# Mail
EMAIL_BACKEND = "django.core.mail.backends.filebased.EmailBackend"
EMAIL_FILE_PATH = _home.mail
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = SERVER_EMAIL = env.text("METERBOOK_FROM_EMAIL", "meterbook@localhost")
if _email_url := env.text("EMAIL_URL"):
    globals().update(env.mail(_email_url))

# The supplier API. Only the URLs import it, so commands and workers do not wait for it.
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [],
    "DEFAULT_PERMISSION_CLASSES": [],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "retail_access.api.errors.handle",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Meterbook supplier API",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SORT_OPERATIONS": False,
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": ["retail_access.api.document.add_shared_parts"],
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"deepLinking": True, "validatorUrl": None},  # The validator is on another host.
}

LOGGING_CONFIG = "config.logs.configure"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "redacting": {
            "class": "config.logs.RedactingFormatter",
            "format": "%(asctime)s %(levelname)s %(name)s: %(message)s",
        }
    },
    "filters": {"redacting": {"()": "config.logs.RedactingFilter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "redacting"}},
    "root": {"handlers": ["stderr"], "level": env.log_level("METERBOOK_LOG_LEVEL")},
    "loggers": {"django": {"handlers": [], "level": "NOTSET"}, "gunicorn.error": {"filters": ["redacting"]}},
}

_TEAL = {
    "50": "oklch(98% 0.012 205)",
    "100": "oklch(95% 0.026 205)",
    "200": "oklch(90% 0.048 205)",
    "300": "oklch(83% 0.072 207)",
    "400": "oklch(73% 0.092 210)",
    "500": "oklch(62% 0.098 213)",
    "600": "oklch(52% 0.088 216)",
    "700": "oklch(45% 0.076 219)",
    "800": "oklch(39% 0.064 222)",
    "900": "oklch(34% 0.054 225)",
    "950": "oklch(25% 0.042 228)",
}
UNFOLD = {
    "SITE_TITLE": "Meterbook",
    "SITE_HEADER": "Meterbook",
    "SITE_SYMBOL": "electric_meter",
    "SITE_URL": None,
    "COLORS": {"primary": _TEAL},
    "GLOBAL_CALLBACK": "tariffs.common.menu.context",
    "ACCOUNT": {"navigation": "members.sign_in.site.account_links"},
    "DASHBOARD_CALLBACK": "members.desk.dashboard.context",
    "STYLES": [f"{STATIC_URL}meterbook/meterbook.css"],
}
