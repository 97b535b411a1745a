from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("jobs", "0002_chunks"),
    ]

    operations = [
        migrations.AddField(
            model_name="job",
            name="heavy",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="worker",
            name="slots",
            field=models.PositiveIntegerField(default=1),
        ),
    ]
