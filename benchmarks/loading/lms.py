"""A dead LMS: a loopback socket that takes connections and never answers."""

import socket
from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from benchmarks.loading.school import School
from courses.models import Role
from courses.models.lti import Activity, Context, Identity, Member, Platform, Resource


@contextmanager
def dead_lms(school: School) -> Iterator[Platform]:
    """Every student belongs to it, and the sheet has a column in its gradebook."""
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"http://127.0.0.1:{silent.getsockname()[1]}"
        with transaction.atomic():
            addresses = dict.fromkeys(("issuer", "auth_url", "token_url", "jwks_url"), url)
            platform = Platform.objects.create(name="Dead", client_id="cacao", **addresses)
            context = Context.objects.create(platform=platform, lms_id="1", course=school.course)
            identities = (Identity(platform=platform, lms_id=user.username, user=user) for user in school.students)
            Member.objects.bulk_create(
                Member(context=context, identity=identity, role=Role.STUDENT)
                for identity in Identity.objects.bulk_create(identities)
            )
            Activity.objects.create(context=context, resource=Resource.pointing_at(school.sheet), line_item_url=url)
        try:
            yield platform
        finally:
            Platform.objects.filter(pk=platform.pk).update(enabled=False)
