import os

from django.core.wsgi import get_wsgi_application
from django.urls import reverse

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "cacao.settings")

application = get_wsgi_application()
# Import every view now: forked workers then share them, and no first request is slow.
reverse("home")
