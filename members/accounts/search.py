"""One search box for name, number, address, phone and meter, on a prefix index."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from itertools import chain, pairwise

from django.db import connection
from django.db.models import BooleanField, F, Func, Q, QuerySet
from django.db.models.expressions import RawSQL

from members.accounts.models import Account, AccountKeywords
from members.metering.models import Installation
from members.services.models import Service

MOST_MATCHES = 1000
_MATCHES = f"SELECT account_id FROM {AccountKeywords._meta.db_table} WHERE words @@ %s::tsquery"
_BATCH = 5000
_LONGEST_WORD = 60
_MOST_WORDS = 20
_APOSTROPHE = re.compile("['’‘ʼ`´]")
# Letters that Unicode does not take apart into a plain letter and an accent.
_PLAIN_LETTERS = str.maketrans({"ł": "l", "ø": "o", "đ": "d", "ð": "d", "ı": "i", "æ": "ae", "œ": "oe", "þ": "th"})
_PHONE = re.compile(r"(?:\+?1[ .-]?)?(?:\(?(\d{3})\)?[ .-]?)?(\d{3})[ .-]?(\d{4})")


def _words(text: str) -> list[str]:
    """Lower-case words without accents or apostrophes, so that pena finds Peña and obrien finds O'Brien."""
    letters = unicodedata.normalize("NFKD", _APOSTROPHE.sub("", text)).casefold().translate(_PLAIN_LETTERS)
    plain = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return [word[:_LONGEST_WORD] for word in re.findall(r"[^\W_]+", plain)]


def _name_words(text: str) -> list[str]:
    """Callers join what was written apart (Van Dyke, P.O.) and part what was joined (O'Brien)."""
    words = _words(text)
    joined = (first + second for first, second in pairwise(words) if first.isalpha() and second.isalpha())
    parted, undotted = _words(_APOSTROPHE.sub(" ", text)), _words(text.replace(".", ""))
    return [*words, *parted, *undotted, *(word[:_LONGEST_WORD] for word in joined)]


def _number_words(number: str) -> list[str]:
    """Callers leave out a number's letters, dashes and leading zeros."""
    words = _words(number)
    digits = re.sub(r"\D", "", number)
    forms = [*words, "".join(words), digits]
    return [form[:_LONGEST_WORD] for form in (*forms, *(form.lstrip("0") for form in forms))]


def _phone_words(phone: str) -> list[str]:
    digits = re.sub(r"\D", "", phone)
    found = _PHONE.search(phone)
    area, exchange, line = found.groups("") if found else ("", "", "")
    return [digits, area + exchange + line, exchange + line, line, *_words(phone)]


def refresh_search(account_ids: Iterable[int]) -> None:
    """Call after changing an account's name, phone, addresses or meters."""
    ids = list(account_ids)
    for first in range(0, len(ids), _BATCH):
        words = _gather(ids[first : first + _BATCH])
        with connection.cursor() as cursor:
            cursor.execute(
                f"INSERT INTO {AccountKeywords._meta.db_table} (account_id, words) "
                "SELECT id, text::tsvector FROM unnest(%s::bigint[], %s::text[]) AS found (id, text) "
                "ON CONFLICT (account_id) DO UPDATE SET words = excluded.words",
                [list(words), [" ".join(found) for found in words.values()]],
            )


def _gather(ids: list[int]) -> dict[int, set[str]]:
    words: dict[int, set[str]] = defaultdict(set)
    for pk, number, member, phone, *texts in Account.objects.filter(pk__in=ids).values_list(
        "pk", "number", "member__number", "member__phone", "member__name", "member__email", "address", "city", "zip"
    ):
        words[pk].update(_number_words(number), _number_words(member), _phone_words(phone), *map(_name_words, texts))
    for pk, *place in Service.objects.filter(account__in=ids).values_list(
        "account", "premises__address", "premises__city", "premises__zip"
    ):
        words[pk].update(chain.from_iterable(map(_name_words, place)))
    for pk, meter in Installation.objects.filter(service__account__in=ids).values_list(
        "service__account", "meter__number"
    ):
        words[pk].update(_number_words(meter))
    return words


def _term(word: str) -> str:
    """A number that is typed with more leading zeros than it has must otherwise match whole."""
    bare = word.lstrip("0")
    return f"({word}:* | {bare})" if bare not in ("", word) else f"{word}:*"


def _query(text: str) -> str:
    query = " & ".join(_term(word) for word in _words(text)[:_MOST_WORDS])
    phone = _PHONE.fullmatch(text.strip())
    return f"({query}) | {''.join(phone.groups(''))}" if phone else query


def first_matches(text: str) -> list[int]:
    """The ids of accounts that have a word beginning with each word of `text`. It stops just past `MOST_MATCHES`."""
    if not (query := _query(text)):
        return []
    with connection.cursor() as cursor:
        # Planned apart from the limit, which would tempt PostgreSQL to read every account in search of a rare word.
        cursor.execute(
            f"WITH found AS MATERIALIZED ({_MATCHES}) SELECT * FROM found LIMIT %s", [query, MOST_MATCHES + 1]
        )
        return [pk for (pk,) in cursor.fetchall()]


def matching(text: str, field: str = "account") -> Q:
    """Rows of every such account. The planner cannot tell a rare word from a common one, so a few go by their ids."""
    ids = first_matches(text)
    if len(ids) <= MOST_MATCHES:
        return Q(**{f"{field}__in": ids})
    # A join stops once the page is full. A subquery beside an OR would first be run to its end.
    words = F("keywords__words" if field == "pk" else f"{field}__keywords__words")
    query = RawSQL("%s::tsquery", [_query(text)])
    return Q(Func(words, query, template="%(expressions)s", arg_joiner=" @@ ", output_field=BooleanField()))


def search_accounts(text: str) -> QuerySet[Account]:
    return Account.objects.filter(matching(text, "pk"))
