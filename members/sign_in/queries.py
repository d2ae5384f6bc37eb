from axes.models import AccessAttempt
from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef, QuerySet, Subquery, Sum
from django.db.models.lookups import GreaterThanOrEqual
from django.utils import timezone
from django_otp.plugins.otp_static.models import StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from members.sign_in.models import SignInRules
from tariffs.common.errors import Refusal


def two_step_required() -> bool:
    return SignInRules.objects.filter(two_step_required=True).exists()


def has_two_step(user: User) -> bool:
    return TOTPDevice.objects.filter(user=user).exists()


def without_two_step() -> QuerySet[User]:
    return User.objects.filter(is_active=True).exclude(pk__in=TOTPDevice.objects.values("user"))


def recovery_codes_left(user: User) -> int:
    return StaticToken.objects.filter(device__user=user).count()


def with_sign_in_state(users: QuerySet[User]) -> QuerySet[User]:
    """Adds `two_step` and `locked`."""
    failures = (
        AccessAttempt.objects.filter(
            username=OuterRef("username"), attempt_time__gte=timezone.now() - settings.AXES_COOLOFF_TIME
        )
        .values("username")
        .annotate(total=Sum("failures_since_start"))
        .values("total")
    )
    return users.annotate(
        two_step=Exists(TOTPDevice.objects.filter(user=OuterRef("pk"))),
        locked=GreaterThanOrEqual(Subquery(failures), settings.AXES_FAILURE_LIMIT),
    )


def user_named(name: str) -> User:
    if user := User.objects.filter(username=name).first():
        return user
    raise Refusal(f"There is no user named {name!r}.")
