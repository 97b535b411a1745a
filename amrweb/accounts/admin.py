from typing import Any

from django.contrib import admin, messages
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group
from django.http import HttpRequest, HttpResponse
from django.urls import reverse
from django.utils.html import format_html, format_html_join

from amrweb.accounts.forms import AccountChangeForm, AdminLoginForm
from amrweb.accounts.models import ApiToken, User
from amrweb.admin import ReadOnlyAdmin

# Access goes by membership of a corpus, so groups and permissions would only mislead.
admin.site.unregister(Group)
admin.site.login_form = AdminLoginForm


@admin.register(User)
class AccountAdmin(UserAdmin):
    form = AccountChangeForm
    fieldsets = [
        (None, {"fields": ["username", "password", "first_name", "last_name", "email"]}),
        ("Access", {"fields": ["is_active", "is_superuser"], "description": "A superuser is an administrator."}),
    ]
    list_display = ["username", "email", "is_superuser", "is_active", "last_login"]
    list_filter = ["is_superuser", "is_active"]

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        """An account can always be shut, so a corpus that loses its last manager by that is named, not protected."""
        super().save_model(request, obj, form, change)
        if obj.is_active or "is_active" not in form.changed_data:
            return
        managed = [each.corpus for each in obj.memberships.filter(role="manager").select_related("corpus")]
        left = [each for each in managed if not each.memberships.filter(role="manager", user__is_active=True).exists()]
        if left:
            pages = ((reverse("admin:annotation_corpus_change", args=[each.pk]), each.name) for each in left)
            links = format_html_join(", ", '<a href="{}">{}</a>', pages)
            text = "The last manager of {} was {}. Name another: until then, only administrators can manage there."
            self.message_user(request, format_html(text, links, obj), messages.WARNING)

    def get_deleted_objects(self, objs: Any, request: HttpRequest) -> Any:
        """The admin refuses a deletion while anything is listed as protected."""
        deleted, counts, permissions, protected = super().get_deleted_objects(objs, request)
        going = [user.pk for user in objs]
        staying = User.objects.filter(is_active=True).exclude(pk__in=going)
        needed = [] if staying.filter(is_superuser=True).exists() else ["The last administrator"]
        for user in objs:
            for membership in user.memberships.filter(role="manager").select_related("corpus"):
                if not membership.corpus.memberships.filter(role="manager", user__in=staying).exists():
                    needed.append(f"The last manager of {membership.corpus}: {user}")
        return deleted, counts, permissions, [*protected, *needed]

    def user_change_password(self, request: HttpRequest, id: str, form_url: str = "") -> HttpResponse:
        response = super().user_change_password(request, id, form_url)
        if response.status_code == 302 and (tokens := ApiToken.objects.filter(user=int(id)).count()):
            address = f"{reverse('admin:accounts_apitoken_changelist')}?user__id__exact={id}"
            text = 'Their API tokens still work (tokens: {}). <a href="{}">Revoke them</a> if they may have leaked.'
            self.message_user(request, format_html(text, tokens, address), messages.WARNING)
        return response


@admin.register(ApiToken)
class ApiTokenAdmin(ReadOnlyAdmin):
    list_display = ["name", "user", "created_at"]
