from django.urls import path

from courses.views import exercises

urlpatterns = [
    path("courses/<slug:course>/exercises/<slug:slug>/", exercises.exercise_page, name="exercise"),
    path("submissions/<int:submission_id>/", exercises.submission_page, name="submission"),
]
