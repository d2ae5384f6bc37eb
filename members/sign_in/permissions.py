"""Every page starts by finding its user and what they may do. Both are read afresh, so a change holds at once."""

from typing import Any

from django.contrib.auth.models import Group, Permission, User
from django.db.models import QuerySet

from members.sign_in import lockout
from tariffs.common.compiled import compiled


@compiled
def _users(user_id: int) -> QuerySet[User]:
    return User.objects.filter(pk=user_id, is_active=True)


@compiled
def _granted(user_id: int) -> QuerySet[Any, tuple[str, str]]:
    own = User.user_permissions.through.objects.filter(user=user_id).values("permission")
    by_role = Group.permissions.through.objects.filter(group__user=user_id).values("permission")
    held = Permission.objects.filter(pk__in=own.union(by_role, all=True))
    return held.order_by().values_list("content_type__app_label", "codename")


class Backend(lockout.Backend):
    def get_user(self, user_id: int) -> User | None:
        return next(iter(_users(user_id)), None)

    def get_all_permissions(self, user_obj: Any, obj: Any = None) -> set[str]:
        if user_obj.is_active and not (user_obj.is_superuser or hasattr(user_obj, "_perm_cache")):
            user_obj._perm_cache = {f"{app}.{codename}" for app, codename in _granted(user_obj.pk)}
        return super().get_all_permissions(user_obj, obj)
