data: ../reference/book.csv
read: {separator: comma, decimal: point}
where: years > 0.2
models:
  frequency: {formula: "claims ~ s(age, k=5) + zone + cred(trials)", family: poisson, exposure: years}
  severity: {formula: "loss ~ zone + log(value)", family: gamma, exposure: claims}
premium: {principle: standard-deviation, loading: 0.05}
rebase: {zone: south}
balance: 5000000
impact: {current: size, by: [zone], cap: 0.2}
