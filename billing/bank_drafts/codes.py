"""What NACHA's return codes mean for the member."""

from typing import NamedTuple


class Meaning(NamedTuple):
    reason: str
    stops: bool = False
    our_error: bool = False


DUPLICATE = "R24"

_RETURNS = {
    "R01": Meaning("Insufficient funds"),
    "R02": Meaning("The bank account is closed", stops=True),
    "R03": Meaning("The bank cannot find the account", stops=True),
    "R04": Meaning("The bank account number is not valid", stops=True),
    "R05": Meaning("The draft was not authorized", stops=True),
    "R06": Meaning("The cooperative's bank asked for it back", our_error=True),
    "R07": Meaning("The authorization was revoked", stops=True),
    "R08": Meaning("Payment was stopped"),
    "R09": Meaning("The funds have not been collected yet"),
    "R10": Meaning("The account holder says that the draft was not authorized", stops=True),
    "R11": Meaning("The draft did not follow the terms of its authorization", our_error=True),
    "R12": Meaning("The account has been sold to another bank", stops=True),
    "R13": Meaning("The routing number is not valid", stops=True),
    "R14": Meaning("The representative payee has died or cannot continue", stops=True),
    "R15": Meaning("The account holder has died", stops=True),
    "R16": Meaning("The bank account is frozen", stops=True),
    "R17": Meaning("The bank could not process the entry", our_error=True),
    "R18": Meaning("The entry's date was not acceptable", our_error=True),
    "R19": Meaning("The entry's amount was not acceptable", our_error=True),
    "R20": Meaning("The bank account does not allow drafts", stops=True),
    "R26": Meaning("The entry lacked a required field", our_error=True),
    "R28": Meaning("The routing number's check digit is wrong", stops=True),
    "R29": Meaning("The business says that the draft was not authorized", stops=True),
}


def meaning(code: str) -> Meaning:
    return _RETURNS.get(code, Meaning("The bank returned the draft"))
