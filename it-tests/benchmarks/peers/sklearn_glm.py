"""French motor frequency by scikit-learn: sklearn_glm.py FILE dense|sparse REPEATS. Times the fit alone."""
import json
import statistics
import sys
import time

import numpy as np
import pandas as pd
from scipy import sparse
from sklearn.linear_model import PoissonRegressor
from sklearn.metrics import mean_poisson_deviance

file, layout, repeats = sys.argv[1], sys.argv[2], int(sys.argv[3])
factors = ["Area", "VehPower", "VehBrand", "VehGas", "Region"]
policies = pd.read_csv(file, usecols=lambda name: name != "IDpol", dtype={name: "category" for name in factors})
codes = [policies[name].cat.codes.to_numpy() for name in factors]
codes += [np.digitize(policies.VehAge, [1, 11]), np.digitize(policies.DrivAge, [21, 26, 31, 41, 51, 71])]
numbers = np.column_stack([policies.BonusMalus, np.log(policies.Density)])
numbers = (numbers - numbers.mean(axis=0)) / numbers.std(axis=0)

rows = len(policies)
starts = np.cumsum([2] + [int(code.max()) for code in codes])
columns = np.column_stack([np.zeros(rows, int), np.ones(rows, int)]
                          + [start + code.astype(int) - 1 for start, code in zip(starts, codes)])
values = np.column_stack([numbers] + [code > 0 for code in codes])
design = sparse.csr_matrix((values.ravel(), columns.ravel(), np.arange(0, values.size + 1, values.shape[1])),
                           shape=(rows, starts[-1]))
design.eliminate_zeros()
if layout == "dense":
    design = design.toarray()

exposure = policies.Exposure.to_numpy()
frequency = policies.ClaimNb.to_numpy() / exposure
times = []
for _ in range(repeats):
    started = time.perf_counter()
    # The loosest tolerance, in powers of ten, that reaches R's deviance to 0.01.
    model = PoissonRegressor(alpha=0, solver="newton-cholesky", tol=1e-4).fit(design, frequency, sample_weight=exposure)
    times.append(time.perf_counter() - started)
deviance = mean_poisson_deviance(frequency, model.predict(design), sample_weight=exposure) * exposure.sum()
print(json.dumps({"seconds": statistics.median(times), "deviance": deviance, "layout": layout}))
