from django.contrib.admin.apps import SimpleAdminConfig


class StaffSiteConfig(SimpleAdminConfig):
    """Django's admin on our own site. The URLs load its pages, so commands and workers start sooner."""

    default_site = "members.sign_in.site.StaffSite"
