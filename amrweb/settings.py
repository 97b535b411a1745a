"""Django's settings. Everything that an installation may change comes from the environment: see docs/server.md."""

import json
import os
from importlib.metadata import version
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import dj_database_url

from amrcore.home import amrweb_home
from amrweb._secret import secret_key


def _list_from_environment(name: str, default: str) -> list[str]:
    return [item.strip() for item in os.environ.get(name, default).split(",") if item.strip()]


def _count_from_environment(name: str, default: int) -> int:
    value = os.environ.get(name, "").strip() or str(default)
    if not value.isdecimal():
        raise ValueError(f"{name} must be a whole number, not {value!r}")
    return int(value)


def _storage_from_environment(name: str) -> dict[str, Any]:
    """A folder, by default the home, or an entry of Django's ``STORAGES`` as JSON."""
    value = os.environ.get(name, "").strip()
    if not value.startswith("{"):
        options = {"location": str(Path(value).expanduser().resolve())} if value else {}
        return {"BACKEND": "amrweb.storage.DurableFolder", "OPTIONS": options}
    try:
        entry = json.loads(value)
        return {"BACKEND": entry["BACKEND"], "OPTIONS": entry.get("OPTIONS", {})}
    except (ValueError, KeyError) as error:
        raise ValueError(f"{name} must be a folder, or a JSON object with a BACKEND: {error}") from None


AMRWEB_HOME = amrweb_home().resolve()
AMRWEB_HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
AMRWEB_PUBLIC_URL = os.environ.get("AMRWEB_PUBLIC_URL", "").rstrip("/")
# Two long slots, so that an upload need not wait for a retraining.
AMRWEB_WORKERS = _list_from_environment("AMRWEB_WORKERS", "short,long,long")
AMRWEB_WORKER_MEMORY = _count_from_environment("AMRWEB_WORKER_MEMORY", 1500)  # megabytes
AMRWEB_IDLE_SECONDS = _count_from_environment("AMRWEB_IDLE_SECONDS", 300)
AMRWEB_MAX_UPLOAD_BYTES = 200 * 1024 * 1024
AMRWEB_MAX_WAITING_JOBS = _count_from_environment("AMRWEB_MAX_WAITING_JOBS", 2000)
AMRWEB_TRUSTED_PROXY = os.environ.get("AMRWEB_TRUSTED_PROXY", "")
AMRWEB_ISOLATE_JOBS = True

# A wheel holds static/ and templates/ inside the package; a checkout holds them beside it.
_PACKAGE = Path(__file__).resolve().parent
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DEBUG = os.environ.get("AMRWEB_DEBUG") == "1"
SECRET_KEY = os.environ.get("AMRWEB_SECRET_KEY") or secret_key(AMRWEB_HOME)
ALLOWED_HOSTS = _list_from_environment("AMRWEB_ALLOWED_HOSTS", "localhost,127.0.0.1,[::1]")
if AMRWEB_PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(AMRWEB_PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [AMRWEB_PUBLIC_URL]
if AMRWEB_PUBLIC_URL.startswith("https:"):
    SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = True
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_REDIRECT_EXEMPT = [r"^api/health/$"]  # a monitor asks from behind the proxy
    SECURE_HSTS_SECONDS = _count_from_environment("AMRWEB_HSTS_SECONDS", 365 * 24 * 3600)
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "rest_framework",
    "drf_spectacular",
    "amrweb.accounts",
    "amrweb.jobs",
    "amrweb.playground",
    "amrweb.training",
    "annotation",
    "annotation.team",
    "annotation.search",
    "annotation.schemes",
    "annotation.links",
    "amrweb.suggestions",
    "amrweb.analysis",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "amrweb.middleware.content_security_policy",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
]
ROOT_URLCONF = "amrweb.urls"
WSGI_APPLICATION = "amrweb.wsgi.application"
_LOADERS = ["django.template.loaders.filesystem.Loader", "django.template.loaders.app_directories.Loader"]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            # Django's default caches templates even when debugging, and only runserver clears that cache.
            "loaders": _LOADERS if DEBUG else [("django.template.loaders.cached.Loader", _LOADERS)],
        },
    }
]

DATABASES = {
    "default": dj_database_url.parse(_url)
    if (_url := os.environ.get("DATABASE_URL"))
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": str(AMRWEB_HOME / "amrweb.sqlite3")}
}
DATABASES["default"].update({"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True})
if DATABASES["default"]["ENGINE"] == "django.db.backends.sqlite3":
    DATABASES["default"]["ENGINE"] = "amrweb.sqlite"
    # A transaction that takes the write lock at its start waits its turn. One that asks later fails at once.
    DATABASES["default"]["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
        "init_command": "PRAGMA journal_mode=WAL",
    }
elif DATABASES["default"]["ENGINE"] == "django.db.backends.postgresql":
    # A host that has vanished would otherwise hold a request, or a heartbeat, for many minutes.
    _PATIENCE = {"connect_timeout": 10, "keepalives_idle": 30, "keepalives_interval": 10, "keepalives_count": 3}
    DATABASES["default"]["OPTIONS"] = _PATIENCE | dict(DATABASES["default"].get("OPTIONS") or {})
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "accounts.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "parse"

TIME_ZONE = "UTC"
USE_I18N = False

MEDIA_ROOT = AMRWEB_HOME
STORAGES = {
    "default": _storage_from_environment("AMRWEB_STORAGE"),
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 1024 * 1024

# Files are served from where they lie, so nothing is collected. Modules import one another by
# their plain names, so browsers must revalidate them after an upgrade.
STATIC_URL = "/static/"
STATICFILES_DIRS = [_ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "amrweb.accounts.authentication.BearerAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": ["amrweb.api.parsers.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_SCHEMA_CLASS": "amrweb.api.schema.Schema",
    "EXCEPTION_HANDLER": "amrweb.api.errors.error_response",
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "amrweb",
    "DESCRIPTION": "Parse English to AMR, correct the graphs, retrain, and generate English back.",
    "VERSION": version("amrweb"),
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "SCHEMA_PATH_PREFIX": "/api/",
    "ENUM_NAME_OVERRIDES": {
        "JobState": "amrweb.jobs.models.JobState",
        "SentenceState": "annotation.models.State",
        "SavedState": "annotation.api.serializers.SAVED_STATES",
        "ImportedState": "annotation.api.serializers.IMPORTED_STATES",
        "ImportState": "annotation.models.ImportState",
        "RenamedKind": "annotation.search.models.RenamedKind",
        "TermKind": "annotation.search.serializers.LISTED_KINDS",
        "BuiltInScheme": "annotation.models.BuiltInScheme",
        "Order": "annotation.models.Order",
        "Unit": "annotation.models.Unit",
        "OutcomeOrder": "amrweb.analysis.listing.ORDERS",
        "EvaluatedTask": "amrweb.analysis.models.Task",
        "Omission": "annotation.team.omissions.Omission",
        "TurnReason": "annotation.team.queue.REASONS",
        "Role": "annotation.models.Role",
        "AlignmentKind": "amrweb.graphs.serializers.ALIGNMENT_KINDS",
    },
}

AMRWEB_QUEUE_FOLDER = AMRWEB_HOME / "queue"
AMRWEB_EMBEDDED_BROKER = not os.environ.get("CELERY_BROKER_URL")
CELERY_BROKER_URL = os.environ.get("CELERY_BROKER_URL") or "filesystem://localhost"
if AMRWEB_EMBEDDED_BROKER:
    CELERY_BROKER_TRANSPORT = "amrweb.jobs.transport:Transport"
    CELERY_BROKER_TRANSPORT_OPTIONS = {
        "data_folder_in": str(AMRWEB_QUEUE_FOLDER),
        "data_folder_out": str(AMRWEB_QUEUE_FOLDER),
        "polling_interval": 0.02,
    }
elif CELERY_BROKER_URL.startswith("redis"):
    CELERY_BROKER_TRANSPORT_OPTIONS = {"socket_connect_timeout": 3, "socket_timeout": 10, "socket_keepalive": True}
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_DEFAULT_QUEUE = "short"
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_REDIRECT_STDOUTS = False

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": os.environ.get("AMRWEB_LOG_LEVEL", "WARNING").upper()},
    "loggers": {
        "django": {"handlers": [], "level": "NOTSET"},
        # A 400 or a 404 is the client's news, and a short queue is no news at all.
        "django.request": {"level": "ERROR"},
        "waitress.queue": {"level": "ERROR"},
    },
}
