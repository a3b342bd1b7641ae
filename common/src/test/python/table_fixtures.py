"""Writes small synthetic workbooks and partitioned Parquet into a folder (resources/tables)."""

import datetime
import sys
from typing import Any

import openpyxl
import pyarrow
import pyarrow.dataset
import xlsxwriter

NOON = datetime.datetime(2017, 6, 1, 13, 30)


def cells(path: str, epoch_1904: bool) -> None:
    """XlsxWriter spells its XML as Excel does, and can store a formula's value."""
    with xlsxwriter.Workbook(path, {"date_1904": epoch_1904}) as book:
        sheet = book.add_worksheet()
        sheet.write("A1", "Synthetic records, with a title")
        sheet.write_row("A3", ["site", "x", "when", "day", "month", "clock", "twice"])
        sheet.write_row("A4", ["-", "K", "UTC"])
        sheet.write("A5", "# a comment, with a comma")
        sheet.write_row("A6", ['São "Paulo", SP'])
        sheet.write("B6", 1.234, book.add_format({"num_format": '0.0 "days"'}))
        moments = [NOON, NOON.date(), NOON.date(), NOON.time()]
        formats = [22, "dd/mm/yyyy", "mmm-yy", "[$-409]h:mm AM/PM"]
        for column, (moment, shown) in enumerate(zip(moments, formats), 2):
            sheet.write_datetime(5, column, moment, book.add_format({"num_format": shown}))
        sheet.write_formula("G6", "=2*B6", None, 2.468)
        sheet.write_row("A8", [7, "NA"])
        sheet.write_formula("G8", "=2*B8")
        book.add_worksheet("empty")


def sheets(path: str) -> None:
    book = openpyxl.Workbook()
    book.remove(book.active)
    tables: dict[str, list[list[Any]]] = {
        "records": [["site", "x"], ["XX-One", 1.5], ["XX-Two", "=B2*2"]],
        "plain": [["site", "x"], ["XX-One", 1.5]],
        "BIF sites": [
            ["SITE_ID", "GROUP_ID", "VARIABLE_GROUP", "VARIABLE", "DATAVALUE"],
            ["XX-One", 11, "GRP_LOCATION", "LOCATION_LAT", "41.628"],
            ["XX-One", 11, "GRP_LOCATION", "LOCATION_LONG", -83.347],
        ],
    }
    for name, rows in tables.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(path)


def partitioned(folder: str) -> None:
    table = pyarrow.table({
        "site": ["São Paulo", "São Paulo", "a/b+c=d", None],
        "year": [2016, 2017, 2017, 2017],
        "x": [1.0, 2.0, 3.0, 4.0],
    })
    pyarrow.dataset.write_dataset(
        table, folder, format="parquet", partitioning=["site", "year"],
        partitioning_flavor="hive", existing_data_behavior="delete_matching")
    with open(f"{folder}/_SUCCESS", "wb"):
        pass


def main(folder: str) -> None:
    cells(f"{folder}/cells-1900.xlsx", False)
    cells(f"{folder}/cells-1904.xlsx", True)
    sheets(f"{folder}/sheets.xlsx")
    partitioned(f"{folder}/hive")


if __name__ == "__main__":
    main(sys.argv[1])
