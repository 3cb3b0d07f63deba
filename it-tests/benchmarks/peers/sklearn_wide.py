"""The wide GLM by scikit-learn: sklearn_wide.py FILE dense|sparse. Times the fit alone."""
import json
import sys
import time

import numpy as np
import pandas as pd
from scipy import sparse
from sklearn.linear_model import PoissonRegressor
from sklearn.metrics import mean_poisson_deviance

file, layout = sys.argv[1], sys.argv[2]
factors = [f"f{j}" for j in range(30)]
policies = pd.read_csv(file, dtype={name: "category" for name in factors})
codes = [policies[name].cat.codes.to_numpy().astype(np.int32) for name in factors]
numbers = policies[[f"x{j}" for j in range(20)]].to_numpy()

rows, count = numbers.shape
starts = np.cumsum([count] + [int(code.max()) for code in codes])
if layout == "dense":
    design = np.zeros((rows, starts[-1]))
    design[:, :count] = numbers
    for start, code in zip(starts, codes):
        others = np.flatnonzero(code)
        design[others, start + code[others] - 1] = 1
else:
    columns = np.column_stack([np.tile(np.arange(count, dtype=np.int32), (rows, 1))]
                              + [int(start) + code - 1 for start, code in zip(starts, codes)])
    values = np.column_stack([numbers] + [code > 0 for code in codes])
    design = sparse.csr_matrix((values.ravel(), columns.ravel(), np.arange(0, values.size + 1, values.shape[1])),
                               shape=(rows, starts[-1]))
    design.eliminate_zeros()

exposure = policies.e.to_numpy()
frequency = policies.y.to_numpy() / exposure
started = time.perf_counter()
model = PoissonRegressor(alpha=0, solver="newton-cholesky", tol=1e-4).fit(design, frequency, sample_weight=exposure)
seconds = time.perf_counter() - started
deviance = mean_poisson_deviance(frequency, model.predict(design), sample_weight=exposure) * exposure.sum()
print(json.dumps({"seconds": seconds, "deviance": deviance, "layout": layout}))
