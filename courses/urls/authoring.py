from django.urls import path

from courses.views import authoring

urlpatterns = [
    path("courses/<slug:course>/new-exercise/", authoring.pick_kind, name="pick-kind"),
    path("courses/<slug:course>/new-exercise/<slug:kind>/", authoring.new_exercise, name="new-exercise"),
    path("courses/<slug:course>/exercises/<slug:slug>/edit/", authoring.edit_exercise, name="edit-exercise"),
]
