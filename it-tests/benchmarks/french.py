"""New portfolios like the French one, of any size."""
import csv
import math
import random

from harness import DATA, ROOT

TERMS = ("Area + factor(VehPower) + band(VehAge, 1, 11) + band(DrivAge, 21, 26, 31, 41, 51, 71) + BonusMalus"
         " + VehBrand + VehGas + log(Density) + Region")
CURVES = (" + ".join(f's({name}, bs="cr", k={k})'
                     for name, k in {"DrivAge": 20, "VehAge": 15, "BonusMalus": 15, "log(Density)": 10}.items())
          + " + factor(VehPower) + VehBrand + VehGas + Region")
STUDY = f"""data: policies.csv
claims: {{data: claims.csv, key: IDpol, amount: ClaimAmount, cap: 100000}}
models:
  frequency: {{formula: 'claim_count ~ {CURVES}', family: poisson, exposure: Exposure}}
  severity: {{formula: 'claim_amount ~ band(DrivAge, 26, 41, 71) + VehGas', family: gamma, exposure: claim_count}}
premium: {{principle: standard-deviation, loading: 0.02}}
"""
HEADER = "IDpol,ClaimNb,Exposure,Area,VehPower,VehAge,DrivAge,BonusMalus,VehBrand,VehGas,Density,Region"


def real():
    """A folder with a study of the real files."""
    folder = ROOT / "target/benchmarks/french"
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "study.yaml").write_text(STUDY.replace("policies.csv", str(DATA.resolve() / "freMTPL2freq.csv"))
                                       .replace("claims.csv", str(DATA.resolve() / "freMTPL2sev.csv")))
    return folder


def portfolio(multiple):
    """A folder with policies.csv, claims.csv, losses.csv and study.yaml.

    Each policy takes its car, its driver, its home and its exposure from four different real ones, so few are copies.
    """
    folder = ROOT / f"target/benchmarks/french-{multiple}"
    if (folder / "study.yaml").exists():
        return folder
    folder.mkdir(parents=True, exist_ok=True)
    with open(DATA / "freMTPL2freq.csv", newline="") as file:
        rows = list(csv.DictReader(file))
    draw = random.Random(multiple)
    with open(folder / "policies.csv", "w") as policies, open(folder / "claims.csv", "w") as claims, \
            open(folder / "losses.csv", "w") as losses:
        print(HEADER, file=policies)
        print("IDpol,ClaimAmount", file=claims)
        print(HEADER + ",Loss", file=losses)
        for number in range(1, multiple * len(rows) + 1):
            car, driver, home, term = draw.choices(rows, k=4)
            age = int(driver["DrivAge"])
            mean = float(term["Exposure"]) * math.exp(
                -3.9 + 0.02 * int(driver["BonusMalus"]) + 0.05 * math.log(float(home["Density"]))
                + 0.4 * math.exp(-(age - 18) / 4) + 0.2 * math.sin(age / 12) - 0.02 * min(20, int(car["VehAge"])))
            amounts, waited = [], draw.expovariate(1)
            while waited < mean:
                amounts.append(round(draw.lognormvariate(6.9 + 0.3 * (age < 26), 1.1) + 1, 2))
                waited += draw.expovariate(1)
            line = (f"{number},{len(amounts)},{term['Exposure']},{home['Area']},{car['VehPower']},{car['VehAge']},{age},"
                    f"{driver['BonusMalus']},{car['VehBrand']},{car['VehGas']},{home['Density']},{home['Region']}")
            policies.write(line + "\n")
            if amounts:
                claims.writelines(f"{number},{amount}\n" for amount in amounts)
                losses.write(f"{line},{sum(amounts):.2f}\n")
    (folder / "study.yaml").write_text(STUDY)
    return folder
