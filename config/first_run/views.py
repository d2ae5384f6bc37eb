from django.contrib import admin, messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.cache import never_cache
from django.views.decorators.debug import sensitive_post_parameters

from config.first_run.forms import AdministratorForm, BookForm
from config.first_run.link import awaits_set_up, is_key
from config.first_run.operations import has_book, set_up
from members.cooperative.forms import CooperativeForm
from members.cooperative.queries import cooperative
from tariffs.common.errors import Refusal
from tariffs.queries import current_book

TEMPLATE = "first_run/set_up.html"


def front_door(request: HttpRequest) -> HttpResponse:
    return redirect("set_up" if awaits_set_up() else "admin:index")


@never_cache
@sensitive_post_parameters()
def set_up_page(request: HttpRequest) -> HttpResponse:
    if not awaits_set_up():
        raise Http404
    context = admin.site.each_context(request) | {"title": "Set up Meterbook"}
    if not is_key(request.GET.get("key", "")):
        return render(request, TEMPLATE, context, status=403)

    sent = (request.POST, request.FILES) if request.method == "POST" else (None, None)
    book = None if has_book() else BookForm(*sent)
    office = CooperativeForm(*sent, instance=cooperative())
    administrator = AdministratorForm(*sent)
    if all(form.is_valid() for form in (book, office, administrator) if form is not None):
        try:
            set_up(
                book=book.cleaned_data["book"] if book else None,
                username=administrator.cleaned_data["username"],
                email=administrator.cleaned_data["email"],
                password=administrator.cleaned_data["password1"],
                logo=office.logo(),
                details=office.details(),
            )
        except Refusal as refusal:
            context["refusal"] = str(refusal)
        else:
            messages.success(request, "Meterbook is set up. Sign in as the administrator.")
            return redirect("admin:login")
    loaded = None if book else current_book().utility
    context |= {"book": book, "loaded": loaded, "office": office, "administrator": administrator}
    return render(request, TEMPLATE, context)
