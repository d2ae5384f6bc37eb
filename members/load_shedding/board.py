"""The dispatcher's page: what is off, and whose turn is next. Logging takes one click and has no review step."""

from urllib.parse import urlencode

from django import forms
from django.contrib import messages
from django.db.models import Count, Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from members.load_control.clock import clock_time, now
from members.load_control.spans import DAY, MINUTE, Span, spoken, time_within
from members.load_shedding.access import SWITCH, VIEW
from members.load_shedding.models import Circuit, Nature, Outage, Shortage
from members.load_shedding.operations import switch
from members.load_shedding.queries import candidates, essentials, judged, open_shortage, standing_outages
from members.load_shedding.rotation import Limits, rotation
from tariffs.common.errors import Refusal
from tariffs.common.fields import NumberField
from tariffs.common.pages import page, render, staff
from tariffs.queries import current_book


class NeedForm(forms.Form):
    kw = NumberField(label="kW to shed", required=False, decimal_places=0, max_digits=7)
    minutes = forms.IntegerField(label="Minutes a turn", required=False, min_value=1, max_value=DAY // MINUTE)


class SwitchForm(forms.Form):
    off = forms.ModelMultipleChoiceField(Circuit.objects.all(), required=False)
    restore = forms.ModelMultipleChoiceField(Outage.objects.all(), required=False)
    # The outages that the page showed as running, which a rotation ends.
    shown = forms.ModelMultipleChoiceField(Outage.objects.all(), required=False)
    nature = forms.ChoiceField(choices=Nature.choices, required=False)


@page("load-shedding/", "load_shedding", permission=VIEW)
def board(request: HttpRequest) -> HttpResponse:
    book, at, shortage, need = current_book(), now(), open_shortage(), NeedForm(request.GET)
    rules = book.rules.on(at.astimezone(book.zone).date())
    need.is_valid()
    off = sorted(judged(standing_outages().filter(end=None), at, book), key=lambda row: row.restore_by)
    kw_off = sum(row.outage.load_kw or 0 for row in off)
    kw, limits = int(need.cleaned_data.get("kw") or kw_off), Limits.of(rules)
    length = (need.cleaned_data.get("minutes") or rules.load_shedding.turn_minutes) * MINUTE
    services, lifted = essentials(rules.day), bool(shortage and shortage.limits_lifted)
    turns = rotation(candidates(at, services), kw=kw, length=length, at=at, limits=limits, lifted=lifted)
    loads = [turn.candidate.circuit.load_kw for turn in turns if turn.proposed]
    outages = Count("outages", filter=Q(outages__struck_because=""))
    return render(
        request,
        "members/load_shedding/board.html",
        title="Load shedding",
        zone=book.zone,
        at=at,
        shortage=shortage,
        need=need,
        kw=kw,
        minutes=length // MINUTE,
        off=[(row, min(row.restore_by, row.outage.start + length)) for row in off],
        kw_off=kw_off,
        turns=[
            (
                turn,
                *map(
                    spoken, (turn.longest, time_within(turn.candidate.recent, Span(at - DAY, at)), turn.candidate.total)
                ),
            )
            for turn in turns
        ],
        proposed=len(loads),
        kw_proposed=sum(filter(None, loads)),
        unknown_load=None in loads,
        unplaced=sum(each.circuit_id is None for each in services),
        limits=f"{spoken(limits.at_a_time)} at a time and {spoken(limits.in_24_hours)} in any 24 hours",
        source=rules.source("load_shedding.longest_hours"),
        natures=Nature.choices,
        shortages=Shortage.objects.annotate(count=outages).order_by("-start"),
    )


@page("load-shedding/switch/", "switch_circuits", permission=SWITCH)
@require_POST
def switch_circuits(request: HttpRequest) -> HttpResponse:
    form = SwitchForm(request.POST)
    if not form.is_valid():
        raise Refusal("That page is out of date, and nothing was logged. Open Load shedding again.")
    data, at, book = form.cleaned_data, now(), current_book()
    restore = data["shown"] if "rotate" in request.POST or "restore_all" in request.POST else data["restore"]
    outages, restored = switch(
        off=data["off"], restore=restore, nature=data["nature"] or Nature.ANTICIPATED, at=at, by=staff(request)
    )
    if outages or restored:
        done = f"{len(outages)} off, {restored} back on"
        messages.success(request, f"Logged at {clock_time(at, book.zone)}: {done}.")
    else:
        messages.info(request, "Nothing was logged: no circuit was ticked, or it had been logged already.")
    for outage in outages:
        if outage.essential:
            messages.warning(request, f"Circuit {outage.circuit} has essential services: {outage.essential}.")
    kept = urlencode({name: request.GET[name] for name in NeedForm.base_fields if request.GET.get(name)})
    return redirect(f"{reverse('admin:load_shedding')}?{kept}")
