"""The OpenAPI document and its page. What every route shares is added here, once."""

from typing import Any

from drf_spectacular.extensions import OpenApiAuthenticationExtension
from drf_spectacular.renderers import OpenApiJsonRenderer2, OpenApiYamlRenderer2
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView

from retail_access.api import idempotency
from retail_access.api.access import SCHEME, KeyAuthentication
from retail_access.api.base import BODY_LIMIT
from retail_access.api.errors import ERRORS

_ABOUT = f"""
For alternative electric suppliers. Send `Authorization: {SCHEME} KEY` with each call; the cooperative issues the key.

- Money and energy are decimal strings. A period runs from `start` up to, not including, `end`.
- Days are the cooperative's local days.
- A body is a JSON object of at most {BODY_LIMIT // 1024} KiB. An unknown field is an error.
- A denied switch or drop is not an error: it is created, with the status `denied` and its reasons.
"""
_EVERY_CALL, _EVERY_POST = (400, 401, 404, 413, 429), (409, 411, 415, 422)
_NEEDS_AUTHORIZATION = ("accounts_load", "usage_requests_create", "usage_requests_history", "usage_requests_green")


def _object(**properties: Any) -> dict[str, Any]:
    return {"type": "object", "properties": properties, "required": list(properties)}


_DETAIL = _object(field={"type": "string", "nullable": True}, message={"type": "string"})
_ERROR = _object(
    error=_object(
        code={"type": "string", "enum": [code for code, _ in ERRORS.values()]},
        message={"type": "string"},
        details={"type": "array", "items": _DETAIL},
    )
)
_IDEMPOTENCY_KEY = {
    "in": "header",
    "name": idempotency.HEADER,
    "schema": {"type": "string", "pattern": idempotency.PATTERN},
    "description": "A value of your own for this call. While the cooperative keeps it, repeating the call with it "
    f"does nothing and gives the first answer again, with the header `{idempotency.REPLAYED}: true`.",
}


class KeyScheme(OpenApiAuthenticationExtension):
    target_class = KeyAuthentication
    name = "ApiKey"

    def get_security_definition(self, auto_schema: Any) -> dict[str, str]:
        return {"type": "apiKey", "in": "header", "name": "Authorization", "description": f"`{SCHEME} KEY`"}


def add_shared_parts(result: dict[str, Any], **context: Any) -> dict[str, Any]:
    result["info"]["description"] = _ABOUT.strip()
    schemas = result["components"]["schemas"]
    schemas["Error"] = _ERROR
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    for methods in result["paths"].values():
        for method, operation in methods.items():
            statuses = [*_EVERY_CALL, *([403] if operation["operationId"].startswith(_NEEDS_AUTHORIZATION) else [])]
            if method == "post":
                statuses += _EVERY_POST
                operation.setdefault("parameters", []).append(_IDEMPOTENCY_KEY)
            for status in sorted(statuses):
                operation["responses"][str(status)] = {"description": ERRORS[status][1], "content": content}
    for name, schema in schemas.items():
        if name.startswith("New") or name == "Cancel":
            schema["additionalProperties"] = False
    return result


class Document(SpectacularAPIView):
    renderer_classes = [OpenApiJsonRenderer2, OpenApiYamlRenderer2]


class Page(SpectacularSwaggerSplitView):
    url_name = "api:schema"
