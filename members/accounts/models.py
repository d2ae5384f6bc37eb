import pgtrigger
from django.contrib.postgres.indexes import GinIndex
from django.contrib.postgres.search import SearchVectorField
from django.db import models

from tariffs.common.addresses import address
from tariffs.common.columns import author
from tariffs.common.history import keep_edits


@keep_edits
class Member(models.Model):
    number = models.CharField("member number", max_length=30, unique=True)
    name = models.CharField(max_length=200)
    phone = models.CharField(max_length=40, blank=True)
    email = models.EmailField(blank=True)
    joined = models.DateField("member since", null=True, blank=True)

    def __str__(self) -> str:
        return self.name


class Address(models.Model):
    address = models.CharField("street address", max_length=200)
    city = models.CharField(max_length=100)
    state = models.CharField(max_length=30)
    zip = models.CharField("ZIP code", max_length=10)

    class Meta:
        abstract = True

    @property
    def town(self) -> str:
        return f"{self.city}, {self.state} {self.zip}"

    @property
    def full_address(self) -> str:
        return f"{self.address}, {self.town}"


class Delivery(models.TextChoices):
    PAPER = "paper", "By mail"
    EMAIL = "email", "By email"


@keep_edits
class Account(Address):
    """What a member is billed under. Its address is where the mail goes."""

    number = models.CharField("account number", max_length=30, unique=True)
    member = models.ForeignKey(Member, models.PROTECT, related_name="accounts")
    delivery = models.CharField("bills and notices", max_length=10, choices=Delivery, default=Delivery.PAPER)
    opened = models.DateField()

    class Meta:
        triggers = [pgtrigger.Protect(name="never_deleted", operation=pgtrigger.Delete)]
        indexes = [models.Index(fields=["id"], condition=models.Q(delivery="email"), name="accounts_by_email")]

    def __str__(self) -> str:
        return f"{self.number} {self.member}"

    def get_absolute_url(self) -> str:
        return address("account", self.pk)


@keep_edits
class Premises(Address):
    """A place that is served. It outlives its occupants."""

    tax_district = models.ForeignKey("tariffs.TaxDistrict", models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        verbose_name_plural = "premises"

    def __str__(self) -> str:
        return self.full_address


class AccountKeywords(models.Model):
    """The words that find an account, gathered from its member, premises and meters."""

    account = models.OneToOneField(Account, models.CASCADE, primary_key=True, related_name="keywords")
    words = SearchVectorField()

    class Meta:
        default_permissions = ()
        indexes = [GinIndex(fields=["words"], name="account_keywords")]

    def __str__(self) -> str:
        return str(self.words)


class Note(models.Model):
    account = models.ForeignKey(Account, models.PROTECT, related_name="notes")
    date = models.DateField()
    text = models.TextField()
    pinned = models.BooleanField("show at the top of the account", default=False)
    by = author()

    def __str__(self) -> str:
        return self.text
