"""Django's settings: safe with no configuration. docs/running.md lists the environment variables."""

import os
from datetime import timedelta
from importlib.resources import files

from matrixapp.database import database_settings, shared_secret_key
from matrixapp.locations import ASSETS, data_folder, secret_key
from matrixapp.proxies import networks
from matrixapp.study.errors import StudyError

DATA_DIR = data_folder()
DATABASE_URL = os.environ.get("DATABASE_URL", "")
DATABASES = {"default": database_settings(DATABASE_URL, DATA_DIR)}
SECRET_KEY = os.environ.get("STRATMATRIX_SECRET_KEY") or (
    shared_secret_key(DATABASE_URL) if DATABASE_URL else secret_key(DATA_DIR)
)
DEBUG = os.environ.get("STRATMATRIX_DEBUG") == "1"
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS += os.environ.get("STRATMATRIX_ALLOWED_HOSTS", "").replace(",", " ").split()

INSTALLED_APPS = [
    "matrixapp",
    "whitenoise.runserver_nostatic",
    "matrixapp.admin_site.AdminConfig",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_htmx",
    "axes",
    "ninja",  # serves the API's documentation without a CDN
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "matrixapp.views.site.outages.OutageMiddleware",
    "matrixapp.views.site.crowding.CrowdingMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "matrixapp.views.middleware.SignInMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "matrixapp.views.middleware.GuardMiddleware",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "matrixapp.urls"
WSGI_APPLICATION = "matrixapp.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "matrixapp.templatetags.comments",
                "matrixapp.templatetags.numbers",
                "matrixapp.templatetags.pages",
                "django.templatetags.static",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
        },
    }
]

DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
PASSWORD_RESET_TIMEOUT = 7 * 24 * 3600  # an invitation's life, in seconds
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]  # many people may share an address
AXES_CLIENT_IP_CALLABLE = "matrixapp.proxies.client_address"
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False

HTTPS = os.environ.get("STRATMATRIX_HTTPS") == "1"  # a proxy in front ends the TLS
PROXIES = networks(os.environ.get("STRATMATRIX_PROXIES", ""))  # whose X-Forwarded-For is believed
SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = HTTPS
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = HTTPS
SECURE_HSTS_SECONDS = 365 * 24 * 3600 * HTTPS
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if HTTPS else None
SECURE_REDIRECT_EXEMPT = ["^health/$"]
# Cookies ignore the port, so the default names would clash with any other Django site on this machine.
SESSION_COOKIE_NAME = "stratmatrix_session"
CSRF_COOKIE_NAME = "stratmatrix_csrf"

SEARCHES = int(os.environ.get("STRATMATRIX_SEARCHES", "2"))  # solved at once by this process
TIME_LIMIT_SECONDS = min(float(os.environ.get("STRATMATRIX_TIME_LIMIT_SECONDS", "10")), 3600)

_kept = os.environ.get("STRATMATRIX_DAILY_BACKUPS", "").strip() or "14"
if not _kept.isdecimal():
    raise StudyError("STRATMATRIX_DAILY_BACKUPS must be a whole number: how many to keep, or 0 to take none.")
DAILY_BACKUPS = int(_kept)

UPLOAD_LIMIT_BYTES = 200 * 2**20
DATA_UPLOAD_MAX_MEMORY_SIZE = 50 * 2**20  # pasted solver output, or a pasted block of cells
DATA_UPLOAD_MAX_NUMBER_FIELDS = 200_000  # a limit may list every object

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static", ("plotly", str(files("plotly") / "package_data"))]
WHITENOISE_USE_FINDERS = True  # no collectstatic step
WHITENOISE_MAX_AGE = 0  # browsers revalidate, so an upgrade shows at once

LANGUAGE_CODE = "en-gb"
USE_I18N = False
TIME_ZONE = "UTC"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s [%(process)d] %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "waitress.queue": {"level": "ERROR"},
        "matrixapp": {"level": os.environ.get("STRATMATRIX_LOG_LEVEL", "INFO").upper()},
    },
}
