"""The two whale files without a network: the shared tables, set out in their authors' layout."""

from hashlib import sha256

import numpy as np
import pandas as pd

from vitalrates.data.whale_fits._records import SOURCES


def r_table(name, **columns):
    def vector(values):
        if isinstance(values, range):
            return f"seq({values[0]}, {values[-1]})"
        runs = np.split(values, np.flatnonzero(np.diff(values)) + 1)
        parts = [f"rep({run[0]}, {len(run)})" if len(run) > 1 else str(run[0]) for run in runs]
        return "c(" + ", #1830-1839 (a comment)\n   ".join(parts) + ")"

    listed = ", \n".join(f"{key}={vector(values)}" for key, values in columns.items())
    return f"{name} <- data.frame(\n  Index = rep(1,3),\n{listed})\n\nsum({name}$Catch) # a total\n"


def write_humpback(shared, path):
    catch = pd.read_csv(shared / "data/humpback/humpback_catch.csv", index_col="year")
    counts = pd.read_csv(shared / "data/humpback/humpback_abundance.csv")
    tables = [
        r_table(name, Year=years, Catch=catch[column][years].to_numpy())
        for name, column, years in [
            ("Fringe.Catches", "modern_fringe", range(1901, 2018)),
            ("Core.Catches", "modern_core", range(1901, 2018)),
            ("PreModern.Catch.Min", "premodern_min", range(1830, 1925)),
            ("PreModern.Catch.Max", "premodern_max", range(1830, 1925)),
        ]
    ]
    absolute = counts["kind"] == "absolute"
    names = ("Abs.Abundance." + counts["year"].astype(str)).where(absolute)
    for name, rows in counts.groupby(names.fillna("Rel.Abundance." + counts["series"])):
        keys = ("Year", "N.obs", "CV.obs") if "Abs" in name else ("Year", "IA.obs", "CV.IA.obs")
        columns = rows[["year", "estimate", "cv"]].to_numpy().T
        tables.append(r_table(name, **dict(zip(keys, columns, strict=True))))
    path.write_text("\n".join(tables))
    return path


def write_gray_whale(shared, path):
    catch = pd.read_csv(shared / "data/gray_whale/gray_whale_catch.csv")
    counts = pd.read_csv(shared / "data/gray_whale/gray_whale_abundance.csv", index_col="year")
    lines = ["Year Male Female"]
    for year, male, female, early, _ in catch.itertuples(index=False):
        lines.append("\t".join(map(str, [year, male, 0, early / 2, early / 2, *[0] * 11, female])))
    heading = ["", "43   Years of survey data", "", "Year   1+ Est    CV    CalfEst    SE"]
    lines += ["Tot", *heading]
    for year, estimate, cv in counts.reindex(range(1968, 2011), fill_value=-1).itertuples():
        lines.append(f"{year}  {estimate}  {cv}      -1   -1.00")
    path.write_text("\r\n".join([*lines, *heading, "1970\t 60.0  \t   0.1    -1\t-1"]))
    return path


def supply(shared, folder, monkeypatch):
    """Have `fetch` find both whales in `folder`, in this process, and download nothing."""
    monkeypatch.setenv("VITALRATES_DATA", str(folder))
    for whale, write in ("humpback", write_humpback), ("gray_whale", write_gray_whale):
        content = write(shared, folder / SOURCES[whale].name).read_bytes()
        ours = SOURCES[whale]._replace(address="nowhere", checksum=sha256(content).hexdigest())
        monkeypatch.setitem(SOURCES, whale, ours)
