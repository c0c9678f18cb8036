from django.urls import path

from courses.views import health

urlpatterns = [path("healthz", health.healthz, name="healthz")]
