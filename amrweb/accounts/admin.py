from django.contrib import admin
from django.contrib.auth.admin import UserAdmin
from django.contrib.auth.models import Group

from amrweb.accounts.models import ApiToken, User
from amrweb.admin import ReadOnlyAdmin

admin.site.register(User, UserAdmin)
# Access goes by membership of a corpus, so groups would only mislead.
admin.site.unregister(Group)


@admin.register(ApiToken)
class ApiTokenAdmin(ReadOnlyAdmin):
    list_display = ["name", "user", "created_at"]
