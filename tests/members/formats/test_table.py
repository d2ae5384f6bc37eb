import csv
import gzip
import io
from datetime import date
from decimal import Decimal

import pytest

from members.formats import cells, limits
from members.formats.bad_rows import bad_rows_csv
from members.formats.problems import BadFile, BadRow, Findings
from members.formats.table import Column, Table
from tests.members.formats.files import Raw, source, workbook, workbook_parts, zipped

COLUMNS = (
    Column("account", cells.identifier, ("account number",), required=True),
    Column("name"),
    Column("date", cells.day, ("paid on",), required=True),
    Column("amount", cells.amount, required=True),
)
CLEAN = "account,name,date,amount\n0000007,Sample Peña,2016-12-15,1234.50\n0000008,Sample O'Brien,2016-12-01,-12.30\n"
EXPECTED = [
    {"account": "0000007", "name": "Sample Peña", "date": date(2016, 12, 15), "amount": Decimal("1234.50")},
    {"account": "0000008", "name": "Sample O'Brien", "date": date(2016, 12, 1), "amount": Decimal("-12.30")},
]
HEADER = ["account", "name", "date", "amount"]
SHEET_ROWS = [
    [Raw('s="2"><v>7</v>'), "Sample Peña", date(2016, 12, 15), 1234.5],
    ["0000008", "Sample O'Brien", 42705, -12.299999999999999],
]


def read(content, columns=COLUMNS):
    findings = Findings()
    return [row.values for row in Table(source(content), columns, findings)], findings


def dated(first, second):
    return CLEAN.replace("2016-12-15", first).replace("2016-12-01", second)


def amounts(first, second):
    return CLEAN.replace("1234.50", f'"{first}"').replace("-12.30", f'"{second}"')


RESAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").replace("\n", "\r\n").encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-le"),
    "Windows-1252": CLEAN.replace("'", "’").encode("cp1252"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "separate accents": CLEAN.replace("ñ", "n\u0303"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ","),
    "sep line": "sep=|\n" + CLEAN.replace(",", "|"),
    "titles and blanks": "Payments, December\nAccount,All\n\n" + CLEAN.replace("\n", "\n,,,\n \n"),
    "synonyms": CLEAN.replace("account,name,date,amount", " Acct. #,NAME,Paid On,Amount ($)"),
    "formula and apostrophe": CLEAN.replace("0000007", '="0000007"').replace("0000008", "'0000008"),
    "odd spaces": CLEAN.replace(" ", "\xa0").replace(",", " , "),
    "total row": CLEAN + "Grand Total,,,1222.20\nEnd of report\n",
    "units row": CLEAN.replace("amount\n", "amount\n,,mm/dd/yyyy,$\n"),
    "repeated header": CLEAN.replace("0000008", "Account,Name,Date,Amount\n0000008"),
    "extra column": CLEAN.replace("\n", ",note\n"),
    "US dates": dated("12/15/2016", "12/1/16"),
    "day first": dated("15.12.2016", "01.12.2016"),
    "month names": dated("15-Dec-16", '"December 1, 2016"'),
    "midnight": dated("12/15/2016 12:00:00 AM", "2016-12-01T00:00:00"),
    "serial and compact dates": dated("42719", "20161201"),
    "dollars": amounts("$1,234.50", "($12.30)"),
    "credit suffix": amounts("1.2345E+03", "12.30 CR"),
    "thousands points": amounts("1.234,50", "-12,30"),
    "workbook": workbook([["Payments"], [], HEADER, *SHEET_ROWS]),
    "workbook away from A1": workbook([[], [None, *HEADER], *([None, *row] for row in SHEET_ROWS)]),
    "several sheets": workbook(Notes=[["Read me"]], One=[HEADER, SHEET_ROWS[0]], Two=[HEADER, SHEET_ROWS[1]]),
    "zip": zipped({"export/payments.csv": CLEAN, "__MACOSX/._payments.csv": "x"}),
    "gzip": gzip.compress(CLEAN.encode()),
}


@pytest.mark.parametrize("name", ["Žižek", "Rock’n’Roll “Farm”", "Hawai‘i–Œuvre", "——————"])
def test_windows_1252_signs_beside_letters_are_not_taken_for_japanese(name):
    assert list(source(f"{name}\n".encode("cp1252")).lines()) == [f"{name}\n"]


@pytest.mark.parametrize("form", RESAVED)
def test_a_resaved_file_gives_the_clean_result(form):
    rows, findings = read(RESAVED[form])
    assert (rows, findings.bad_rows) == (EXPECTED, [])


@pytest.mark.parametrize(
    ("row", "reason"),
    [
        ("9,X,2016-02-30,1", "not a date"),
        ("9,X,2016-12-15,NaN", "not a number"),
        ("9,X,2016-12-15,1.005", "fraction of a cent"),
        ("9,X,2016-12-15,(1", "not a number"),
        ('9,X,2016-12-15,"12,5"', "decimal comma"),
        ("9,X,2016-12-15,1,200.00", "more cells than the header"),
        ("9,#REF!,2016-12-15,1", "spreadsheet error"),
        ("1.23457E+11,X,2016-12-15,1", "format the column as text"),
        (",X,2016-12-15,1", "account is blank"),
        ("9", "date is blank"),
        ("9,X,01.02.2016,1", "either way round"),
    ],
)
def test_a_bad_row_is_reported_with_its_number_and_the_rest_are_read(row, reason):
    rows, findings = read(CLEAN + row)
    assert rows == EXPECTED
    [bad] = findings.bad_rows
    assert bad.number == 4
    assert reason in bad.reason


def test_rows_keep_their_numbers_around_totals_and_bad_rows_in_a_long_file():
    odd = {201: "Subtotal,2016-12-15,1", 202: "202,2016-12-15,x", 700: "700,2016-12-15,1,2"}
    lines = [odd.get(number, f"{number},2016-12-15,1") for number in range(2, 702)]
    findings = Findings()
    rows = list(Table(source("\n".join(["account,date,amount", *lines])), COLUMNS, findings))
    assert [(row.number, row["account"]) for row in rows] == [(n, str(n)) for n in range(2, 702) if n not in odd]
    assert [bad.number for bad in findings.bad_rows] == [202, 700]
    assert findings.notes == ["Row 201 was skipped as a total."]


def test_one_slip_does_not_change_how_the_other_rows_are_read():
    columns = (Column("meter", required=True), Column("reading", cells.quantity(usually_whole=True)))
    rows, findings = read("meter\treading\nA\t52,740\nB\t52,74\nC\t1,200\n", columns)
    assert [row["reading"] for row in rows] == [52740, 1200]
    assert [bad.number for bad in findings.bad_rows] == [3]

    rows, findings = read("account,date,amount\n1,12/10/2016,1\n2,13/10/2016,1\n3,12/11/2016,1\n")
    assert [bad.number for bad in findings.bad_rows] == [2, 4]


def test_a_comma_that_could_be_either_is_refused_in_a_semicolon_file():
    _, findings = read("meter;kw\nA;1,250\n", (Column("meter", required=True), Column("kw", cells.quantity())))
    assert "thousands or decimals" in findings.bad_rows[0].reason


def test_an_error_cell_in_a_workbook_is_not_taken_for_a_blank():
    _, findings = read(workbook([HEADER, ["1", Raw('t="e"><v>#N/A</v>'), date(2016, 1, 1), 1]]))
    assert str(findings.bad_rows[0]) == 'row 2: name: "#ERROR!" is a spreadsheet error'


def with_part(name, change):
    parts = workbook_parts({"Sheet1": [HEADER, *SHEET_ROWS]})
    return zipped(parts | {name: change(parts[name])})


SHEET = "xl/worksheets/sheet1.xml"
REFUSED = {
    "no column for: amount": CLEAN.replace("amount", "sum paid"),
    "no header row": CLEAN.partition("\n")[2],
    "two columns could be name": CLEAN.replace("amount", "amount,Name"),
    "never closed": CLEAN.replace("Sample Peña", '"Sample Peña'),
    "second table": CLEAN + "date,account,amount\n2016-12-15,9,1\n",
    "Save it as CSV UTF-8": CLEAN.replace("Peña", "Пример").encode("cp1251"),
    "its text is not": CLEAN.replace("Peña", "疗揭进抄").encode("gbk"),
    "not UTF-8": CLEAN.replace("Peña", "山田").encode("cp932"),
    "or Windows-1252": CLEAN.replace("Peña", "アイ").encode("cp932"),
    "a PDF": b"%PDF-1.7 ...",
    "old-style": b"\xd0\xcf\x11\xe0" + bytes(100),
    "empty": " \n",
    "longer than the limit": "x" * (2 * limits.LINE_CHARACTERS),
    "damaged": workbook([HEADER])[:-40],
    "unpacks to more": zipped({"a.csv": bytes(limits.ZIP_RATIO_FROM_BYTES + 1)}),
    "2 files": zipped({"a.csv": CLEAN, "b.csv": CLEAN}),
    "entities": with_part(SHEET, lambda xml: '<!DOCTYPE w [<!ENTITY a "b">]>' + xml),
    "spans more than": with_part(SHEET, lambda xml: xml.replace('r="D3"', "r = 'XFD1048576'")),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(cause):
    with pytest.raises(BadFile, match=cause):
        read(REFUSED[cause])


def test_the_row_limit_holds(monkeypatch):
    monkeypatch.setattr(limits, "ROWS", 2)
    with pytest.raises(BadFile, match="limit of 2 rows"):
        read(CLEAN)


def test_bad_rows_are_safe_in_a_spreadsheet_and_can_be_imported_again():
    written = bad_rows_csv(HEADER, [BadRow(5, "no such account", ["007", "\t=1+1", "2016-12-15", "-12.30"])])
    assert list(csv.reader(io.StringIO(written.decode("utf-8-sig")))) == [
        ["row", "reason", *HEADER],
        ["5", "no such account", "007", "'=1+1", "2016-12-15", "-12.30"],
    ]
    assert read(written)[0] == [
        {"account": "007", "name": "=1+1", "date": date(2016, 12, 15), "amount": Decimal("-12.30")}
    ]
