"""Section tables and price lists, saved as text or as workbooks."""

import csv
import io
import zipfile

import openpyxl


def as_text(rows, separator=",", **dialect):
    file = io.StringIO()
    csv.writer(file, delimiter=separator, **dialect).writerows(rows)
    return file.getvalue()


def as_workbook(rows, *changes, formats=None):
    """Each change is a function of the sheet. `formats` has a number format for each column's letter."""
    book, file = openpyxl.Workbook(), io.BytesIO()
    sheet = book.active
    for row in rows:
        sheet.append([None if cell == "" else cell for cell in row])
    for column, code in (formats or {}).items():
        for cell in sheet[column]:
            cell.number_format = code
    for change in changes:
        change(sheet)
    book.save(file)
    return file.getvalue()


def rewritten(workbook, *replacements):
    """The workbook with bytes replaced in its XML, for what openpyxl does not write."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(workbook)) as source, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            content = source.read(name)
            for old, new in replacements:
                content = content.replace(old, new)
            target.writestr(name, content)
    return file.getvalue()


def as_strict(workbook):
    return rewritten(
        workbook,
        (b"schemas.openxmlformats.org/spreadsheetml/2006/", b"purl.oclc.org/ooxml/spreadsheetml/"),
        (b"schemas.openxmlformats.org/officeDocument/2006/", b"purl.oclc.org/ooxml/officeDocument/"),
        (b"<workbook ", b'<workbook conformance="strict" '),
    )


def saved(folder, content):
    """The path of a file with this text, or these bytes."""
    data = content if isinstance(content, bytes) else content.encode()
    path = folder / ("table.xlsx" if data.startswith(b"PK") else "table.csv")
    path.write_bytes(data)
    return path


def merge(cells):
    return lambda sheet: sheet.merge_cells(cells)


def hide_row(number):
    return lambda sheet: setattr(sheet.row_dimensions[number], "hidden", True)


def hide_columns(first, last):
    return lambda sheet: sheet.column_dimensions.group(first, last, hidden=True)


def strike(cell):
    return lambda sheet: setattr(sheet[cell], "font", openpyxl.styles.Font(strike=True))


def put(cell, value):
    return lambda sheet: sheet.__setitem__(cell, value)


def add_sheet(name, rows, state="visible"):
    def add(sheet):
        added = sheet.parent.create_sheet(name)
        added.sheet_state = state
        for row in rows:
            added.append(row)

    return add
