from django.apps import AppConfig

from tariffs.common import lookups


class TariffsConfig(AppConfig):
    name = "tariffs"
    verbose_name = "Rate book"

    def ready(self) -> None:
        lookups.register()
