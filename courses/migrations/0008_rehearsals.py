import django.db.models.deletion
import django.utils.timezone
from django.db import migrations, models

import courses.models.fields


class Migration(migrations.Migration):
    dependencies = [
        ("courses", "0007_lti"),
    ]

    operations = [
        migrations.CreateModel(
            name="Rehearsal",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("digest", models.CharField(max_length=64)),
                ("spec", courses.models.fields.ExactJSONField()),
                ("answer", courses.models.fields.ExactJSONField(blank=True, null=True)),
                ("outcome", courses.models.fields.ExactJSONField(blank=True, null=True)),
                ("requested_at", models.DateTimeField(db_index=True, default=django.utils.timezone.now)),
                ("started_at", models.DateTimeField(blank=True, null=True)),
                (
                    "enrolment",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="courses.enrolment"
                    ),
                ),
            ],
            options={
                "constraints": [models.UniqueConstraint(fields=("enrolment", "digest"), name="one_rehearsal_a_digest")],
            },
        ),
    ]
