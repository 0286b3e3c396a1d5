"""The WSGI application. Whatever serves it also solves its runs, unless told not to."""

import os
from importlib import import_module

from django.conf import settings
from django.core.wsgi import get_wsgi_application

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "matrixapp.settings")
application = get_wsgi_application()
if settings.SEARCHES:
    import_module("matrixapp.jobs.queue").start_worker(settings.SEARCHES)  # needs Django to be set up
