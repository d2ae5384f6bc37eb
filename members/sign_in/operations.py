import logging
from dataclasses import dataclass

from axes.utils import reset
from django.contrib.admin.models import CHANGE, LogEntry
from django.contrib.auth.models import User
from django.db import transaction
from django_otp.oath import TOTP
from django_otp.plugins.otp_static.models import StaticDevice, StaticToken
from django_otp.plugins.otp_totp.models import TOTPDevice

from members.sign_in.models import SignInRules
from members.sign_in.queries import has_two_step, two_step_required, without_two_step
from members.sign_in.sessions import end_sessions
from tariffs.common.errors import Refusal

log = logging.getLogger(__name__)

RECOVERY_CODES = 10
APP_CODE_LENGTH = 6


@dataclass(frozen=True, repr=False)
class Phone:
    """An authenticator app that has shown it holds `key`, by giving the code for the time step `step`."""

    key: str
    step: int


def prove_phone(*, key: str, code: str) -> Phone:
    totp = TOTP(bytes.fromhex(key))
    if not (len(code) == APP_CODE_LENGTH and code.isdecimal() and totp.verify(int(code), tolerance=1)):
        raise Refusal("That is not the code for this key. Check the phone's clock, and try its next code.")
    return Phone(key, totp.t())


@transaction.atomic
def turn_on_two_step(*, user: User, phone: Phone, session_key: str | None) -> list[str]:
    """Replaces any earlier phone, ends the user's other sessions, and gives the recovery codes."""
    lock_user(user)
    TOTPDevice.objects.filter(user=user).delete()
    TOTPDevice.objects.create(user=user, name="Phone", key=phone.key, last_t=phone.step)
    end_sessions([user.pk], keep=session_key)
    _record(user, "Set up two-step sign-in.", by=user)
    return new_recovery_codes(user=user)


@transaction.atomic
def new_recovery_codes(*, user: User) -> list[str]:
    lock_user(user)
    StaticDevice.objects.filter(user=user).delete()
    device = StaticDevice.objects.create(user=user, name="Recovery codes")
    codes = [StaticToken.random_token() for _ in range(RECOVERY_CODES)]
    StaticToken.objects.bulk_create(StaticToken(device=device, token=code) for code in codes)
    return [f"{code[:4]}-{code[4:]}" for code in codes]


@transaction.atomic
def use_code(*, user: User, code: str) -> bool:
    """Whether this is the app's code or a recovery code. Either works once."""
    kind = TOTPDevice if len(code) == APP_CODE_LENGTH else StaticDevice
    device = kind.objects.select_for_update().filter(user=user).first()
    return device is not None and device.verify_token(code)


@transaction.atomic
def turn_off_two_step(*, user: User) -> None:
    if two_step_required():
        raise Refusal("This cooperative requires two-step sign-in, so it cannot be turned off.")
    _forget_phone(user)
    _record(user, "Turned off two-step sign-in.", by=user)


@transaction.atomic
def reset_two_step(*, user: User, by: User | None) -> None:
    """For a lost phone, which may itself be signed in."""
    if not has_two_step(user):
        raise Refusal(f"{user.username} has not set up two-step sign-in.")
    _forget_phone(user)
    end_sessions([user.pk])
    reset(username=user.username)
    _record(user, "Reset two-step sign-in.", by=by)


@transaction.atomic
def unlock(*, user: User, by: User | None) -> None:
    reset(username=user.username)
    _record(user, "Cleared the failed sign-ins.", by=by)


@transaction.atomic
def require_two_step(*, required: bool, by: User) -> None:
    if required and not has_two_step(by):
        raise Refusal("Set up two-step sign-in for yourself first, from the menu under your name.")
    SignInRules.objects.update_or_create(pk=1, defaults={"two_step_required": required})
    if required:
        end_sessions(without_two_step().values_list("pk", flat=True))
    _record(by, f"Made two-step sign-in {'required' if required else 'optional'} for everyone.", by=by)


def lock_user(user: User) -> None:
    User.objects.select_for_update(no_key=True).get(pk=user.pk)


def _forget_phone(user: User) -> None:
    for kind in (TOTPDevice, StaticDevice):
        kind.objects.filter(user=user).delete()


def _record(user: User, what: str, *, by: User | None) -> None:
    """In the user's history, or in the log where it was done from the command line."""
    if by:
        LogEntry.objects.log_actions(by.pk, User.objects.filter(pk=user.pk), CHANGE, what)
    else:
        log.warning("From the command line, for the user %s: %s", user.username, what)
