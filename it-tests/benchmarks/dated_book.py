"""Writes five million dated records, their claims, a table of vehicles and a study: dated_book.py FOLDER"""
import sys
from pathlib import Path

import numpy as np
import pandas as pd

POLICIES = 1_250_000
RECORDS_EACH = 4
CLAIMS = 500_000
MODELS = 5_000
STUDY = """\
data: policies.csv
duplicates: drop
lookups: [{data: vehicles.csv, key: {model: code}}]
period: {start: from, end: to, until: "2025-06-30", split: year}
derive: {age: "years_between(born, from)"}
claims: {data: claims.csv, key: {policy: POLICY}, date: occurred, amount: paid, nil: drop, cap: 50000}
models:
  frequency: {formula: "claim_count ~ zone + age + power", family: poisson, exposure: exposure}
  severity: {formula: "claim_amount ~ zone", family: gamma, exposure: claim_count}
"""


def dates(days):
    return np.datetime_as_string(np.datetime64("2020-01-01") + days)


def write(folder):
    folder.mkdir(parents=True, exist_ok=True)
    random = np.random.default_rng(16)
    lengths = random.integers(30, 366, (POLICIES, RECORDS_EACH))
    ends = random.integers(0, 1100, (POLICIES, 1)) + lengths.cumsum(axis=1)
    names = np.char.add("P", np.arange(10_000_000, 10_000_000 + POLICIES).astype(str))
    of_policy = {"born": dates(-random.integers(18 * 365, 80 * 365, POLICIES)),
                 "model": np.char.add("M", random.integers(0, MODELS, POLICIES).astype(str)),
                 "zone": random.choice(["city", "town", "rural"], POLICIES)}
    pd.DataFrame({"policy": names.repeat(RECORDS_EACH), "from": dates((ends - lengths).ravel()), "to": dates(ends.ravel()),
                  **{name: cells.repeat(RECORDS_EACH) for name, cells in of_policy.items()}}
                 ).to_csv(folder / "policies.csv", index=False)
    claimants = random.integers(0, POLICIES, CLAIMS)
    days = random.integers(ends[claimants, 0] - lengths[claimants, 0], ends[claimants, -1] + 5)
    paid = np.where(random.random(CLAIMS) < 0.05, 0, random.lognormal(7, 1.5, CLAIMS).round(2))
    pd.DataFrame({"POLICY": names[claimants], "occurred": dates(days), "paid": paid}).to_csv(folder / "claims.csv", index=False)
    pd.DataFrame({"code": [f"M{model}" for model in range(MODELS)], "power": random.integers(40, 200, MODELS)}
                 ).to_csv(folder / "vehicles.csv", index=False)
    (folder / "study.yaml").write_text(STUDY)


if __name__ == "__main__":
    write(Path(sys.argv[1]))
