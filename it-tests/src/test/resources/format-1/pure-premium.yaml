data: joined-policies.csv
claims: {data: joined-claims.csv, key: id, amount: paid, cap: 5000, spread_excess: true}
models:
  pure_premium: {formula: "claim_amount ~ fuel", family: "tweedie(power=1.5)", exposure: years}
premium: {principle: cvar, level: 0.9}
