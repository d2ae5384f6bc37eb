from members.imports.command import ImportCommand


class Command(ImportCommand):
    help = "Import which circuit feeds each premises. Good rows go in and bad ones are reported."
    kind = "circuits"
