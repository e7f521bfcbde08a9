"""Makes the files in made/ with the programs that users have.

Needs numpy, scipy, pandas, openpyxl, xlsxwriter, h5py and octave. A file in made/ holds
t = 0, 0.5, 2, 3 and u = 1.5, -2, 1250, 0.25, unless the test that reads it says otherwise.
"""

import datetime
import os
import subprocess
from pathlib import Path

import h5py
import numpy as np
import openpyxl
import pandas as pd
import xlsxwriter
from scipy.io import savemat

T = np.array([0, 0.5, 2, 3])
U = np.array([1.5, -2, 1250, 0.25])
TABLE = np.column_stack([T, U])
START = datetime.datetime.fromisoformat("2024-02-29 23:59:59")
STAMPS = [START + datetime.timedelta(seconds=t) for t in T]


def numpy_files() -> None:
    np.save("columns.npy", TABLE)
    np.save("rows.npy", np.array([T, U]))
    np.save("fortran-big-endian-single.npy", np.asfortranarray(TABLE.astype(">f4")))
    np.save("fortran.npy", np.asfortranarray(TABLE))
    np.save("vector.npy", U)
    np.save("unsigned.npy", np.array([[0, 200], [1, 65535]], dtype="<u2"))
    np.save("records.npy", pd.DataFrame({"u": U, "θ": -U, "time": STAMPS}).to_records())
    np.save("complex.npy", TABLE * 1j)
    np.save("objects.npy", np.array([{}, None]))
    np.savez("named.npz", u=U, t=T, gain=2)
    np.savez("unnamed.npz", T, U)
    np.savez("durations.npz", time_ms=(T * 1000).astype("i8").astype("m8[ms]"), u=U)
    np.savez_compressed("compressed.npz", run=TABLE, other=np.eye(3))


def scipy_files() -> None:
    savemat("vectors.mat", {"u": U, "t": T, "fs": 2, "note": "run 4", "K": np.eye(3)})
    savemat("compressed.mat", {"data": TABLE}, do_compression=True)
    savemat("two-runs.mat", {"a": TABLE[:3] + 1, "b": TABLE})
    savemat("simulink.mat", {"out": {"time": T, "signals": {"values": U, "label": "u"}}})
    savemat("two-inputs.mat", {"t": T, "u": np.array([-U, U])})
    savemat("nanoseconds.mat", {"time_ns": (T * 1e9).astype("i8") + 17 * 10**17 + 1, "u": U})
    savemat("unequal.mat", {"t": T, "u": U[:3], "y": U})
    savemat("unequal-capital.mat", {"t": T, "U": U[:3], "y": U})
    savemat("complex.mat", {"t": T, "u": U * 1j, "y": U})
    savemat("version-4.mat", {"t": T, "u": U}, format="4")
    with h5py.File("version-7.3.mat", "w", userblock_size=512) as file:
        file["t"] = T
    with open("version-7.3.mat", "r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")


def octave_files() -> None:
    script = """
        t = [0 0.5 2 3]'; u = single([1.5 -2 1250 0.25]); c = {1, 'a'}; s = sparse(3, 3);
        save('-v6', 'octave-6.mat', 't', 'u', 'c', 's');
        save('-v7', 'octave-7.mat', 't', 'u', 'c', 's');
        data = [t double(u')]; save('-ascii', 'octave-ascii.mat', 'data');
    """
    subprocess.run(["octave-cli", "--eval", script], check=True)


def workbook(name: str, **sheets: list[list[object]]) -> None:
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(name)


def excel_files() -> None:
    rows = TABLE.tolist()
    plain = [["t", "u"], *rows]
    titled = [["Rig 4"], [], [None, "Time", "U"], [None, "ms", "V"]]
    workbook("titled.xlsx", About=[["Run", 4]], Data=titled + [[None, t * 1e3, u] for t, u in rows])
    workbook("two-sheets.xlsx", First=[["t", "u"], [0, 1], [1, 1]], Second=plain)
    workbook("dates.xlsx", Log=[["When", "u"], *([s, u] for s, u in zip(STAMPS, U, strict=True))])
    apart = ([s.date(), s.time(), u] for s, u in zip(STAMPS, U, strict=True))
    workbook("date-and-time.xlsx", Log=[["Date", "Time", "u"], *apart])
    workbook("uncalculated.xlsx", Data=[["t", "u"], [0, 1], [], [1, "=B2*2"], [2, 1]])
    pd.DataFrame({"t": T, "volts": U}).to_excel("pandas.xlsx", engine="openpyxl")
    with xlsxwriter.Workbook("formulas.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["t", "u"])
        seconds = book.add_format({"num_format": '0.0 "s";[Red]0.0'})
        for row, (t, u) in enumerate(rows, 1):
            sheet.write_number(row, 0, t, seconds)
            sheet.write_formula(row, 1, f"={u}*1", None, u)
    pd.DataFrame({"t": T, "u": [f"={u}*1" for u in U]}).to_excel("zeros.xlsx", engine="xlsxwriter")
    with xlsxwriter.Workbook("unit-in-format.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_column(0, 0, T, book.add_format({"num_format": '0.0 "ms"'}))
        sheet.write_column(0, 1, U)


if __name__ == "__main__":
    os.chdir(Path(__file__).parent / "made")
    numpy_files()
    scipy_files()
    octave_files()
    excel_files()
