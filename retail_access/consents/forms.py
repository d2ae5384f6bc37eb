from django import forms

from tariffs.common.fields import DayField
from tariffs.queries import today


class PaperForm(forms.Form):
    signed = DayField(label="Signed on", initial=today)
    document = forms.CharField(label="Where it is filed", max_length=200, required=False)
