import django.db.models.deletion
from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("training", "0004_drop_activated"),
    ]

    operations = [
        migrations.AddField(
            model_name="activation",
            name="step",
            field=models.UUIDField(null=True),
        ),
        migrations.AddField(
            model_name="modelversion",
            name="deleted",
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name="modelversion",
            name="ever_active",
            field=models.BooleanField(default=False),
        ),
        migrations.CreateModel(
            name="LearntTexts",
            fields=[
                ("id", models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name="ID")),
                ("keys", models.JSONField()),
                ("complete", models.BooleanField(default=True)),
                (
                    "version",
                    models.OneToOneField(
                        on_delete=django.db.models.deletion.CASCADE, related_name="+", to="training.modelversion"
                    ),
                ),
            ],
        ),
    ]
