"""The benchmarks, with their targets."""
from harness import DATA, fastest, fit_command, peer, peer_command, processes, warm

POLICIES = DATA / "freMTPL2freq.csv"
FRENCH_TERMS = ("Area + factor(VehPower) + band(VehAge, 1, 11) + band(DrivAge, 21, 26, 31, 41, 51, 71) + BonusMalus"
                " + VehBrand + VehGas + log(Density) + Region")
POISSON = {"family": "poisson", "exposure": "Exposure"}


def glm(report):
    report.title("French motor frequency: 678,013 policies, 59 coefficients")
    options = {"formula": f"ClaimNb ~ {FRENCH_TERMS}", **POISSON}
    ours = warm(POLICIES, options)
    sklearn = fastest(*(peer("sklearn_glm.py", POLICIES, layout, 5) for layout in ("dense", "sparse")))
    layout = sklearn.result["layout"]
    r = peer("glm.R", POLICIES)
    report.agree("deviance, beside scikit-learn", ours.result["deviance"], sklearn.result["deviance"], 0.01)
    report.agree("deviance, beside R", ours.result["deviance"], r.result["deviance"], 0.01)
    report.ratio(f"warm, beside scikit-learn's fit ({layout})", ours, sklearn, 8)
    report.ratio("warm, beside R's glm", ours, r)
    whole, *theirs = processes(fit_command(POLICIES, options),
                               *(peer_command("sklearn_glm.py", POLICIES, way, 1) for way in ("dense", "sparse")))
    report.ratio("whole process, beside pandas and scikit-learn", whole, fastest(*theirs), 2.5)
    report.memory(whole, 500, fastest(*theirs))


ALL = {"glm": glm}
