import csv
import io
from datetime import datetime
from pathlib import Path

import pytest

import pavcheck
from pavcheck import PavcheckError
from tests.formats.advice import command_lines, follow
from tests.formats.reading import TOWN, sample_text, short


def save_xlsx(sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("t.xlsx")
    return "t.xlsx"


def save_ods(sheets):
    book = pytest.importorskip("odf.opendocument").OpenDocumentSpreadsheet()
    from odf import table, text

    def cell(value):
        if isinstance(value, bool):
            return table.TableCell(valuetype="boolean", booleanvalue=value)
        if isinstance(value, datetime):
            return table.TableCell(valuetype="date", datevalue=value.isoformat())
        if not isinstance(value, str):
            return table.TableCell(valuetype="float", value=value)
        made = table.TableCell(valuetype="string")
        made.addElement(text.P(text=value))
        return made

    for name, rows in sheets.items():
        book.spreadsheet.addElement(sheet := table.Table(name=name))
        for values in rows:
            sheet.addElement(row := table.TableRow())
            for value in values or [""]:
                row.addElement(cell(value))
    book.save("t.ods")
    return "t.ods"


@pytest.fixture(params=[save_xlsx, save_ods])
def save(request, folder):
    return request.param


@pytest.mark.parametrize("name", ["matrix.csv", "form.csv", "long.csv", "across.csv"])
def test_a_sheet_reads_as_its_csv_does(name, save):
    rows = [[int(c) if c.isdigit() else c for c in row] for row in csv.reader(io.StringIO(sample_text(name)))]
    assert pavcheck.read(save({"Poll": rows, "Unused": []})).election == TOWN


def test_numbers_dates_and_truth_values(save):
    rows = [
        ["Timestamp", "weight", 7, 8],
        [datetime(2031, 5, 5, 9), 1.125, True, False],
        [datetime(2031, 5, 6, 9), 2000, True, True],
    ]
    assert short(pavcheck.read(save({"Poll": rows})).election) == "78: 7*9/8 78*2000"


def test_a_poll_with_titles_and_totals_away_from_the_corner(save):
    rows = [
        [],
        ["", "Our poll"],
        [],
        ["", "", "a", "b"],
        ["", "p", "OK", "OK"],
        ["", "q", "OK"],
        ["", "Count", 2, 1],
    ]
    assert short(pavcheck.read(save({"Poll": rows})).election) == "ab: ab a"


def test_of_several_sheets_the_user_chooses(save):
    path = save({"Round 1": [["a", "b"], [1, 0]], "Round 2": [["a", "b"], [1, 1]]})
    for flags in ({}, {"sheet": "Round 3"}):
        with pytest.raises(
            PavcheckError, match="the sheets that hold cells are 'Round 1', 'Round 2'"
        ) as raised:
            pavcheck.read(path, **flags)
        assert [short(follow(line)) for line in command_lines(raised.value)] == ["ab: a", "ab: ab"]
    assert pavcheck.read(path, sheet=2) == pavcheck.read(path, sheet="round 2")


def test_messages_count_rows_as_the_sheet_does(save):
    path = save({"Poll": [[], ["id", "a\nb", "c"], [1, 1, 0], [2, 1, 1], ["Total", 5, 5]]})
    with pytest.raises(PavcheckError, match=r", row 5: this row") as raised:
        pavcheck.read(path)
    assert follow(command_lines(raised.value)[0]).voters == 2


def test_a_cut_workbook_is_refused(save):
    path = Path(save({"Poll": [["a", "b"], [1, 0]]}))
    data = path.read_bytes()
    for end in range(4, len(data), 97):
        path.write_bytes(data[:end])
        with pytest.raises(PavcheckError, match="cannot be read"):
            pavcheck.read(path)


def advised(name):
    with pytest.raises(PavcheckError) as raised:
        pavcheck.read(name)
    return [follow(line) for line in command_lines(raised.value)]


@pytest.mark.parametrize("total", ["{}", "{}:0:0"])
def test_the_first_advice_for_a_header_of_merged_rows_keeps_every_slot_and_voter(folder, total):
    marks = [["OK" if (v * v + c) % 3 else "(OK)" if v == c else None for c in range(4)] for v in range(12)]
    rows = [
        ['Poll "Slots"'],
        [],
        [None, "March"],
        [None, "Mon", None, "Tue"],
        [None, *["10:00", "14:00"] * 2],
    ]
    rows += [[f"P{chr(97 + v)}", *row] for v, row in enumerate(marks)]
    rows += [["Count", *(total.format(column.count("OK")) for column in zip(*marks, strict=True))]]
    first, *others = advised(save_xlsx({"Poll": rows}))
    slots = [f"March {day} {hour}" for day in ("Mon", "Tue") for hour in ("10:00", "14:00")]
    ballots = [{slot for slot, mark in zip(slots, row, strict=True) if mark == "OK"} for row in marks]
    assert first == pavcheck.Election(slots, ballots)
    assert all(other.voters >= 12 for other in others)


def test_the_first_advice_is_not_a_column_of_comments(folder):
    rows = [["Timestamp", "Your name", "Which trees? (tick all that apply)", "Any comments?"]]
    for v, ballot in enumerate(["oak, elm", "ash", "elm", "oak, ash", "oak"]):
        rows += [[datetime(2026, 3, 2, 9, v), f"P{chr(97 + v)}", ballot, "No Fridays, please" * (v == 1)]]
    assert advised(save_xlsx({"Form": rows}))[0].candidates == ("oak", "elm", "ash")
