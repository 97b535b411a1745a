from django.contrib import admin
from django.contrib.auth.models import Permission

from amrweb.accounts.models import ApiToken
from amrweb.training.models import TrainingRun
from amrweb.versions.models import ModelVersion


def act(client, page, action, rows, **more):
    form = {"action": action, "_selected_action": [row.pk for row in rows], **more}
    return client.post(f"/admin/{page}/", form, format="multipart", follow=True).text


def test_retrain_and_activate_as_actions(corrected, corpus, administrator, work, concept_of):
    assert "Retraining has started" in act(administrator, "annotation/corpus", "retrain", [corpus])
    assert "under way" in act(administrator, "annotation/corpus", "retrain", [corpus])
    work()
    assert "one version for each" in act(administrator, "training/modelversion", "activate", ModelVersion.objects.all())
    act(administrator, "training/modelversion", "activate", ModelVersion.objects.filter(number=1))
    assert concept_of("Owls") == "owl"


def test_the_admin_is_for_administrators_alone(corrected, corpus, log_in):
    staff = log_in("staff", is_staff=True)
    staff.user.user_permissions.set(Permission.objects.all())
    assert "Birds" not in act(staff, "annotation/corpus", "retrain", [corpus])
    assert not TrainingRun.objects.exists()
    assert staff.get("/admin/jobs/job/").status_code == 302


def test_every_admin_page_opens(corrected, retrain, administrator):
    retrain()
    ApiToken.issue(administrator.user, "notebook")
    for model in admin.site._registry:
        page = f"/admin/{model._meta.app_label}/{model._meta.model_name}/"
        assert administrator.get(page).status_code == 200
        assert administrator.get(f"{page}{model.objects.first().pk}/change/").status_code == 200


def test_a_corpus_can_be_deleted(corrected, retrain, corpus, administrator):
    retrain()
    assert "Successfully deleted" in act(administrator, "annotation/corpus", "delete_selected", [corpus], post="yes")
