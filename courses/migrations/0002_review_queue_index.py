from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("courses", "0001_initial"),
    ]

    operations = [
        migrations.AddIndex(
            model_name="submission",
            index=models.Index(
                condition=models.Q(
                    ("reviewed_at__isnull", True),
                    models.Q(
                        ("verdict", "undecided"),
                        ("certainty", "bounded"),
                        ("set_aside_result__isnull", False),
                        _connector="OR",
                    ),
                ),
                fields=["exercise", "user"],
                name="submissions_to_review",
            ),
        ),
    ]
