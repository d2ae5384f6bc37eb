from django.http import HttpResponse
from django.utils.http import content_disposition_header


def pdf_response(pdf: bytes, name: str, *, download: bool = False) -> HttpResponse:
    disposition = content_disposition_header(download, name) or ""
    return HttpResponse(pdf, content_type="application/pdf", headers={"Content-Disposition": disposition})
