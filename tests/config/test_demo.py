import pytest
from django.contrib.auth.models import User
from django.db.models import Count

from billing.bills.models import Bill
from billing.closing.models import MonthEnd
from billing.runs.models import HeldAccount
from config.demo.build import build
from members.accounts.models import Account
from tariffs.figures.models import MonthlyFigure
from tests.billing.closing.support import assert_reports_tie
from tests.books import install_book
from tests.builders import assert_books_agree, day

pytestmark = pytest.mark.slow


@pytest.mark.parametrize(
    ("book", "today"), [("thumb", "2027-03-01"), ("cherryland", "2026-12-25"), ("alger-delta", "2026-07-16")]
)
def test_the_sample_cooperative_has_thirteen_months_of_sound_books(transactional_db, caplog, book, today):
    install_book(book)
    build(today=day(today), staff=User.objects.create_superuser("demo"), size=1)

    assert "left out" not in caplog.text
    assert_books_agree()
    assert MonthEnd.objects.count() >= 11
    assert_reports_tie()
    assert Account.objects.annotate(billed=Count("bills")).filter(billed=13).count() > 50
    assert (day(today) - Bill.objects.latest("bill_date").bill_date).days <= 16
    assert not HeldAccount.objects.filter(account__notes=None)
    assert not MonthlyFigure.objects.filter(month__year__gte=2025, sample=False)
