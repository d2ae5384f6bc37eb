from tariffs.rules.fields import Group, counts, days


class Notices(Group):
    title = "Mail"

    retry_minutes = counts("An email that fails is tried again after waits of", "minutes")
    print_file_days = days("After mailing, a print file's PDFs are kept for")
