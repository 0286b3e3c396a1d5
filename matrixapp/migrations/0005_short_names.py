from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("matrixapp", "0004_order_and_changes"),
    ]

    operations = [
        migrations.AddField(
            model_name="object",
            name="short_name",
            field=models.TextField(blank=True, default="", help_text="Its label on charts, if not its name."),
        ),
    ]
