from django.db import models


class SignInRules(models.Model):
    """The cooperative's choices about signing in. There is one row at most."""

    id = models.PositiveSmallIntegerField(primary_key=True, default=1)
    two_step_required = models.BooleanField(default=False)

    class Meta:
        default_permissions = ()  # Whoever manages users sets these.
        constraints = [models.CheckConstraint(condition=models.Q(id=1), name="one_set_of_sign_in_rules")]

    def __str__(self) -> str:
        return "Sign-in rules"
