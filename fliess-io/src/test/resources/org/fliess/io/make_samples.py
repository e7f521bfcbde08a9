"""Makes the files in made/ with the programs that users have.

Needs numpy, scipy, pandas, openpyxl, xlsxwriter, h5py, hdf5storage and octave. A file in made/
holds t = 0, 0.5, 2, 3 and u = 1.5, -2, 1250, 0.25, unless the test that reads it says otherwise.
"""

import datetime
import io
import os
import re
import subprocess
import zipfile
from pathlib import Path

import h5py
import hdf5storage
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
    savemat("gaps.mat", {"t": [*T, 4], "u": [*U, np.nan]})
    savemat("large.mat", {"u": np.ones(1 << 22)}, do_compression=True)
    savemat("step.mat", {"u": U, "Ts": 0.1})
    slow = {"time": np.arange(6.0), "signal": np.ones(6)}
    savemat("two-clocks.mat", {"run": {"input": {"time": T, "signal": U}, "output": slow}})
    savemat("twin-clocks.mat", {"a": {"time": T + 1, "y": -U}, "b": {"time": T, "u": U}})
    savemat("two-times.mat", {"t": np.arange(6.0), "y": np.ones(6), "t_u": T, "u": U})
    savemat("version-4.mat", {"t": T, "u": U}, format="4")
    savemat("version-4-text.mat", {"note": "run 4", "t": T, "u": U.astype("f4")}, format="4")


def version_4(name: str, order: str, /, **matrices: np.ndarray) -> None:
    """SciPy writes neither the other byte order, nor text as Modelica tools lay it out."""
    with open(name, "wb") as file:
        for key, matrix in matrices.items():
            code = {"f8": 0, "f4": 10, "i4": 20, "u1": 51}[matrix.dtype.str[1:]]
            header = [code + 1000 * (order == ">"), *matrix.shape, 0, len(key) + 1]
            file.write(np.array(header, order + "i4").tobytes() + key.encode() + b"\0")
            file.write(matrix.astype(matrix.dtype.newbyteorder(order)).tobytes("F"))


def modelica_files() -> None:
    def text(*rows: str) -> np.ndarray:
        return np.array([list(row.ljust(11).encode()) for row in rows], "u1")

    version_4("version-4-big-endian.mat", ">", t=T[:, None], u=U[None, :])
    kind = text("Atrajectory", "1.0", "")
    version_4("dymola.mat", "<", Aclass=kind, names=text("time", "u"), data=TABLE.astype("f4"))
    version_4(
        "openmodelica.mat",
        "<",
        Aclass=text("Atrajectory", "1.1", "", "binTrans"),
        name=text("time", "plant.y", "pid.u", "gain").T,
        dataInfo=np.array([[0, 1, 0, -1], [2, 2, 0, -1], [2, -2, 0, -1], [1, 2, 0, 0]], "i4").T,
        data_1=np.array([[0.0, 3], [7, 7]]),
        data_2=np.array([T, -U]),
    )


def hdf5_files() -> None:
    def save(name: str, **variables: object) -> None:
        Path(name).unlink(missing_ok=True)
        hdf5storage.savemat(name, variables, store_python_metadata=False)

    cell = np.array([1.0, "a"], dtype=object)
    save("version-7.3-kinds.mat", t=T, u=U.astype("f4"), c=cell, z=U * 1j, s="run", e=np.zeros(0))
    save("version-7.3-matrix.mat", data=TABLE)
    signals = np.array([(-U,), (U,)], dtype=[("values", "O")])
    save("version-7.3-simulink.mat", out={"time": T, "signals": signals})
    save("version-7.3-long.mat", plain=np.arange(3300, dtype="i2").reshape(-1, 3))
    with h5py.File("version-7.3-long.mat", "r+") as file:
        values = file["plain"][()].astype(">f8")
        chunked = file.create_dataset("chunked", data=values, chunks=(2, 300), compression="gzip")
        chunked.attrs["MATLAB_class"] = np.bytes_("double")
    save("version-7.3-large.mat", note="32 MB of ones")
    with h5py.File("version-7.3-large.mat", "r+") as file:
        file.create_dataset("u", data=np.ones((1, 1 << 22)), chunks=(1, 1 << 16), compression=9)
    with h5py.File("version-7.3-unwritten.mat", "w", userblock_size=512) as file:
        file["t"] = T[np.newaxis]
        for name, fill in ("zeros", None), ("sevens", 7):
            part = file.create_dataset(name, (1, 4), ">f8", chunks=(1, 2), fillvalue=fill)
            part[0, 2:] = U[2:]
        file.create_dataset("chunkless", (1, 4), "i2", chunks=(1, 2), fillvalue=3, compression=1)
        file.create_dataset("plain", (1, 4), "f4", fillvalue=5)
    with open("version-7.3-unwritten.mat", "r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    with h5py.File("version-7.3.mat", "w", userblock_size=512) as file:
        file["t"] = T
    with open("version-7.3.mat", "r+b") as raw:
        raw.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")
    with h5py.File("plain.h5", "w") as file:
        file["t"] = T


def record_files() -> None:
    class Pipe(io.BytesIO):
        def seek(self, *_: int) -> int:
            raise OSError

    for name, save in ("piped.npz", np.savez), ("piped-compressed.npz", np.savez_compressed):
        save(pipe := Pipe(), t=T, u=U)
        Path(name).write_bytes(pipe.getvalue())
    inner = [("ok", "?"), (("drive voltage", "u"), ">f4")]
    nested = np.zeros(4, np.dtype([("flag", "i1"), ("t", "f8"), ("rig", inner)], align=True))
    nested["t"], nested["rig"]["u"] = T, U
    np.save("nested.npy", nested)
    rows = [(t, (0, u, 1), np.eye(2)) for t, u in TABLE]
    np.save("subarray.npy", np.array(rows, [("t", "f8"), ("xyz", "f8", 3), ("K", "f4", (2, 2))]))
    np.save("odd-names.npy", np.rec.fromarrays([T, U, T], names=["t (sec.)", "it's\\x.1", "µ'\"]"]))
    np.save("one-record.npy", np.array((T, U), [("t", "f8", 4), ("u", "f8", 4)]))
    np.savez_compressed("large.npz", u=np.ones(1 << 22))
    np.save("half.npy", TABLE.astype("f2"))
    np.savez("ticks.npz", t=np.array(STAMPS, "M8[500ms]"), u=U)
    np.savez("picoseconds.npz", t=(T * 1e12).astype("i8").astype("m8[ps]"), u=U)
    np.savez("months.npz", t=np.arange("2024-01", "2024-05", dtype="M8[M]"), u=U)
    np.savez("text-times.npz", t=[str(s) for s in STAMPS], u=U, names=["t", "u"])
    turns = [(t, name, u * (name == "b")) for t, u in TABLE for name in "ab"]
    np.save("turns.npy", np.array(turns, [("t", "f8"), ("sensor", "U3"), ("u", "f8")]))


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


def rewrite(name: str, *changes: tuple[str, str]) -> None:
    """Changes a workbook's XML to what Excel itself writes."""
    with zipfile.ZipFile(name) as book:
        parts = {part: book.read(part).decode() for part in book.namelist() if "theme" not in part}
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as book:
        for part, xml in parts.items():
            for old, new in changes:
                xml = re.sub(old, new, xml)
            book.writestr(part, xml)


def excel_forms() -> None:
    def save(name: str, times: list[object], shown: str | None = None, iso: bool = False) -> None:
        book = openpyxl.Workbook(iso_dates=iso)
        for row in [("t", "u"), *zip(times, U, strict=True)]:
            book.active.append(row)
        for cell in book.active["A"][1:] if shown else ():
            cell.number_format = shown
        book.save(name)

    save("conditional.xlsx", list(T), "0.0000")
    clash = '<dxfs><dxf><numFmt numFmtId="164" formatCode="[h]:mm:ss"/></dxf></dxfs>'
    rewrite("conditional.xlsx", ("</cellStyles>", "</cellStyles>" + clash))
    save("before-trigger.xlsx", list((T - 2.25) / 86400), "[h]:mm:ss")
    save("minutes.xlsx", list(T / 86400), "[mm]")
    save("iso-dates.xlsx", STAMPS, iso=True)
    save("iso-clock.xlsx", [s.time() for s in STAMPS], iso=True)
    save("strict.xlsx", STAMPS, iso=True)
    rewrite(
        "strict.xlsx",
        (
            r"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006",
            r"purl.oclc.org/ooxml/\1",
        ),
        (r"59\.500<", "59.49999993480741978<"),
    )
    save("shared-formulas.xlsx", list(T))
    rewrite(
        "shared-formulas.xlsx",
        (' fullCalcOnLoad="1"', ""),
        (r'(<c r="B2"[^>]*>)', r'\1<f t="shared" ref="B2:B5" si="0">LOG10($C2)+Data!C:C</f>'),
        (r'(<c r="B[345]"[^>]*>)', r'\1<f t="shared" si="0"/>'),
    )
    workbook("lost-sample.xlsx", Data=[["u"], [U[0]], [U[1]], [], [None], [U[2]], [], [U[3]]])


if __name__ == "__main__":
    os.chdir(Path(__file__).parent / "made")
    numpy_files()
    scipy_files()
    modelica_files()
    hdf5_files()
    record_files()
    octave_files()
    excel_files()
    excel_forms()
