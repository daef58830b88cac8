import datetime

import pytest

from xlbounds.hosts.headless.book import BookError
from xlbounds.hosts.headless.csv_file import read_csv

CLEAN = [["Date", "Größe €"], [datetime.date(2019, 3, 25), 1234567.5], [datetime.date(2020, 1, 2), 80.0]]


@pytest.fixture
def read(tmp_path):
    def run(text, encoding="utf-8", **options):
        (tmp_path / "a.csv").write_bytes(text.encode(encoding))
        return read_csv(tmp_path / "a.csv", **options)

    return run


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize(
    "text",
    [
        "Date,Größe €\n2019-03-25,1234567.5\n2020-01-02,80",
        'Date,Größe €,\r\n3/25/2019 0:00,"1,234,567.50",\r\n1/2/2020 0:00, 80,\r\n,,\r\n',
        "Date;Größe €\r25.03.2019;1.234.567,5\r02.01.2020;80\r",
        "Date\tGröße €\n25-Mar-19\t1\u00a0234\u00a0567,50 €\n2-Jan-20\t80 €\n\n",
        'sep=|\nDate|Größe €\nMarch 25, 2019|1234567.5\n"January 2, 2020"|80',
    ],
)
def test_as_people_save_them(read, text, encoding):
    assert read(text, encoding) == CLEAN


def test_one_column_with_decimal_commas(read):
    assert read("Schaden\n1234,5\n80,25\n", one_column=True) == [["Schaden"], [1234.5], [80.25]]
    assert read("2019,1500\n2020,80\n") == [[2019, 1500], [2020, 80]]


def test_a_day_and_month_in_doubt_stay_text_where_only_the_year_counts(read):
    assert read("01/02/2024,5", years_suffice=True) == [["01/02/2024", 5]]


@pytest.mark.parametrize(
    ("text", "options", "says"),
    [
        ("Date,Loss\n01/02/2024,5\n", {}, '"01/02/2024" can be read two ways'),
        ("Year;Loss\n2019;1.500\n2020;2.250\n", {}, "thousands or for decimals"),
        ("Year;Loss\n2019;1.5\n2020;2,5\n", {}, "decimal mark is unlike"),
        ("Year,Loss\n2019,80\n2020,1,500,000\n", {}, "line 3 has more fields"),
        ("Year,Loss\n2019,$5\n2020,€6\n", {}, "one currency"),
        ("2019,1500\n2020,80\n", {"one_column": True}, "one number or several"),
        ("\n\n", {}, "empty"),
        ("PK\x03\x04", {}, "Save the sheet as CSV"),
    ],
)
def test_what_is_ambiguous_gets_a_reason(read, text, options, says):
    with pytest.raises(BookError, match=says):
        read(text, **options)
