data: ../reference/book.csv
models:
  incidence: {formula: "any ~ fuel", family: binomial}
  severity: {formula: "loss ~ fuel", family: gamma}
  quantile: {formula: "log(loss) ~ fuel", level: 0.95}
premium: {principle: quantile, target: 4000000}
