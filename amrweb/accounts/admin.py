from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group

from amrweb.accounts.forms import AdminLoginForm
from amrweb.accounts.models import ApiToken, User
from amrweb.admin import ReadOnlyAdmin

# Access goes by membership of a corpus, so groups and permissions would only mislead.
admin.site.unregister(Group)
admin.site.login_form = AdminLoginForm


@admin.register(User)
class AccountAdmin(UserAdmin):
    fieldsets = [
        (None, {"fields": ["username", "password", "first_name", "last_name", "email"]}),
        ("Access", {"fields": ["is_active", "is_superuser"], "description": "A superuser is an administrator."}),
    ]
    list_display = ["username", "email", "is_superuser", "is_active", "last_login"]
    list_filter = ["is_superuser", "is_active"]


@admin.register(ApiToken)
class ApiTokenAdmin(ReadOnlyAdmin):
    list_display = ["name", "user", "created_at"]
