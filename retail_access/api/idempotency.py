import hashlib
import json
import re
from collections.abc import Callable
from datetime import timedelta

from django.db import transaction
from django.db.models.functions import Now
from rest_framework.request import Request
from rest_framework.response import Response

from retail_access.api.errors import ApiError
from retail_access.suppliers.models import Supplier
from tariffs.queries import current_book, today

HEADER, REPLAYED = "Idempotency-Key", "Idempotent-Replayed"
PATTERN = "^[!-~]{1,200}$"


def once(request: Request, supplier: Supplier, answer: Callable[[], Response]) -> Response:
    """Answer in a transaction, or replay the answer that was given under the call's key.

    The key's row is written first, so a second call waits on its unique index until the first commits. An error
    rolls the row back with everything else, which leaves the key free.
    """
    key, body = request.headers.get(HEADER), request.data
    if key is not None and not re.fullmatch(PATTERN, key):
        raise ApiError(400, f"An {HEADER} is 1 to 200 printable ASCII characters, without spaces.")
    if key is None:
        with transaction.atomic():
            return answer()
    fingerprint = hashlib.sha256(json.dumps([request.path, body], sort_keys=True).encode()).hexdigest()
    kept = timedelta(current_book().rules.on(today()).retail_access.idempotency_days)
    supplier.replies.filter(at__lt=Now() - kept).delete()
    with transaction.atomic():
        reply, is_first = supplier.replies.get_or_create(key=key, defaults={"fingerprint": fingerprint})
        if is_first:
            response = answer()
            reply.status, reply.body = response.status_code, json.dumps(response.data)
            reply.save()
            return response
    if reply.fingerprint != fingerprint:
        raise ApiError(422, f"That {HEADER} was used for a different call. Use a new key for each.")
    return Response(json.loads(reply.body), status=reply.status, headers={REPLAYED: "true"})
