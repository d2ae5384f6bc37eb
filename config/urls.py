from django.contrib import admin
from django.templatetags.static import static
from django.urls import include, path
from django.views.generic import RedirectView

from config.first_run.views import front_door, set_up_page

admin.autodiscover()

urlpatterns = [
    path("", front_door),
    path("setup/", set_up_page, name="set_up"),
    path("favicon.ico", RedirectView.as_view(url=static("meterbook/icon.svg"), permanent=True)),
    path("admin/", admin.site.urls),
    path("api/", include("retail_access.api.urls")),
]
