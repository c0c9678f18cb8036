from django.urls import path

from courses.views import status

urlpatterns = [path("status/", status.status_page, name="status")]
