"""Users and their roles, in the same style as the rest of the admin."""

from typing import Any

from django import forms
from django.contrib import admin
from django.contrib.auth import admin as auth_admin
from django.contrib.auth.models import Group, Permission, User
from django.db.models import Q, QuerySet
from django.http import HttpRequest
from django.urls import URLPattern, path
from django_otp.plugins.otp_static.models import StaticDevice
from django_otp.plugins.otp_totp.models import TOTPDevice
from unfold.admin import ModelAdmin
from unfold.forms import AdminPasswordChangeForm, UserChangeForm, UserCreationForm
from unfold.widgets import UnfoldAdminCheckboxSelectMultipleWidget

from members.sign_in import user_tasks
from members.sign_in.queries import with_sign_in_state
from tariffs.common import menu
from tariffs.common.roles import Role, permissions_of

admin.site.unregister([User, Group, TOTPDevice, StaticDevice])  # The devices' own pages would show their keys.
Group._meta.verbose_name, Group._meta.verbose_name_plural = "role", "roles"

menu.add("Office", "Users", icon="group", url_name="auth_user_changelist", permission="auth.view_user", order=70)
menu.add("Office", "Roles", icon="badge", url_name="auth_group_changelist", permission="auth.view_group", order=71)
menu.add("Office", "Sign-in rules", icon="lock", url_name="sign_in_rules", permission=user_tasks.PERMISSION, order=72)

PERSON = ("first_name", "last_name", "email")
WORDING = {
    "is_superuser": {"label": "Administrator", "help_text": "May do everything, and manages users and roles."},
    "is_active": {"help_text": "Turn this off when someone leaves. Their name stays on what they did."},
}


class PermissionsField(forms.ModelMultipleChoiceField):
    """Django makes four permissions for every table. Only those that some page asks for are offered."""

    widget = UnfoldAdminCheckboxSelectMultipleWidget

    def __init__(self, label: str) -> None:
        declared = {name.partition(".")[2] for name in permissions_of(Role.SUPERVISOR)}
        offered = Q(codename__in=declared) | Q(
            content_type__app_label="auth", content_type__model__in=("user", "group")
        )
        super().__init__(Permission.objects.filter(offered), label=label, required=False)

    def label_from_instance(self, permission: Any) -> str:
        return permission.name.replace("group", "role") if permission.codename.endswith("_group") else permission.name


class NewUserForm(UserCreationForm):
    usable_password = None  # There is no other way to sign in.

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["password1"].required = self.fields["password2"].required = True


@admin.register(User)
class UserAdmin(auth_admin.UserAdmin, ModelAdmin):
    form = UserChangeForm
    add_form = NewUserForm
    change_password_form = AdminPasswordChangeForm
    add_form_template = None
    change_form_outer_before_template = "members/sign_in/user_state.html"
    actions = None
    list_display = ("username", "full_name", "roles", "sign_in", "last_login")
    list_filter = ("groups", "is_active", "is_superuser")
    readonly_fields = ("last_login", "date_joined")
    add_fieldsets = [(None, {"fields": ("username", *PERSON, "groups", "is_superuser", "password1", "password2")})]
    fieldsets = [
        (None, {"fields": ("username", *PERSON, "groups", "is_superuser", "is_active")}),
        ("More", {"fields": ("user_permissions", *readonly_fields), "classes": ["collapse"]}),
    ]

    def get_urls(self) -> list[URLPattern]:
        view = self.admin_site.admin_view
        return [
            path("sign-in-rules/", view(user_tasks.Rules.as_view()), name="sign_in_rules"),
            path("<int:user_id>/unlock/", view(user_tasks.Unlock.as_view()), name="unlock_user"),
            path("<int:user_id>/reset-two-step/", view(user_tasks.ResetTwoStep.as_view()), name="reset_two_step"),
            *super().get_urls(),
        ]

    def get_queryset(self, request: HttpRequest) -> QuerySet[User]:
        return with_sign_in_state(super().get_queryset(request)).prefetch_related("groups")

    def get_form(self, request: HttpRequest, obj: User | None = None, change: bool = False, **kwargs: Any) -> Any:
        form = super().get_form(request, obj, change=change, **kwargs)
        if obj == request.user:  # So the last administrator cannot shut everyone out.
            for name in WORDING.keys() & form.base_fields.keys():
                form.base_fields[name].disabled = True
        return form

    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> forms.Field | None:
        if db_field.name == "user_permissions":
            return PermissionsField("Permissions beyond the roles'")
        if db_field.name == "groups":
            widget = UnfoldAdminCheckboxSelectMultipleWidget
            return forms.ModelMultipleChoiceField(
                Group.objects.order_by("name"), label="Roles", required=False, widget=widget
            )
        return super().formfield_for_dbfield(db_field, request, **kwargs, **WORDING.get(db_field.name, {}))

    def save_model(self, request: HttpRequest, obj: User, form: Any, change: bool) -> None:
        obj.is_staff = True  # Only staff have sign-ins.
        super().save_model(request, obj, form, change)

    def has_delete_permission(self, request: HttpRequest, obj: User | None = None) -> bool:
        return False

    @admin.display(description="Name", ordering="last_name")
    def full_name(self, user: User) -> str:
        return user.get_full_name()

    @admin.display(description="Roles")
    def roles(self, user: User) -> str:
        return ", ".join(["Administrator"] * user.is_superuser + sorted(group.name for group in user.groups.all()))

    @admin.display(description="Sign-in")
    def sign_in(self, user: Any) -> str:
        if not user.is_active:
            return "Inactive"
        return "Locked" if user.locked else "Password and code" if user.two_step else "Password"


@admin.register(Group)
class GroupAdmin(auth_admin.GroupAdmin, ModelAdmin):
    def formfield_for_dbfield(self, db_field: Any, request: HttpRequest, **kwargs: Any) -> forms.Field | None:
        if db_field.name == "permissions":
            return PermissionsField("Permissions")
        return super().formfield_for_dbfield(db_field, request, **kwargs)
