"""The WSGI application. Whatever serves it also solves its runs and backs it up, unless told not to."""

import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "matrixapp.settings")
application = get_wsgi_application()
# These need Django to be set up.
import_module("matrixapp.jobs.daily").start_daily_backups()
if settings.SEARCHES:
    import_module("matrixapp.jobs.queue").start_worker(settings.SEARCHES)
