# A tariff study of a SIMULATED motor portfolio. Adapt it to your own files, and run:
#   ratesmith price study.yaml --out results
#
# The simulation's true effects, to hold the results against:
#   frequency  0.07 a year, times
#     driver_age   1 + 2.2 exp(-(age - 18) / 5) + 0.0009 max(0, age - 62)^2
#     vehicle_age  0.8 + 0.35 exp(-((age - 4) / 7)^2)
#     zone         capital 1.6, city 1.3, suburb 1.1, town 1, rural 0.75
#     power_kw     (power / 85)^0.3
#     fuel         diesel 1.1
#     car_model    240 levels, lognormal with sigma 0.25
#   severity   2,000, times (power / 85)^0.45, exp(-0.02 vehicle_age), and capital 1.15, city 1.05, rural 1.1;
#              one claim in 200 is many times larger
#   lapse      odds of 0.13 exp(6 price_change + 0.9 exp(-tenure / 2) - 0.012 (driver_age - 45))

# A row for each policy and year. Paths are relative to this file.
data: policies.csv

# A row for each claim. The join gives each policy claim_count and claim_amount.
# Leave this out if your policy file has such columns already.
claims:
  data: claims.csv
  key: [policy_id, year]   # one column or several, in both files
  amount: paid
  cap: 30000               # limits each claim, so that a few large ones do not set the relativities
  spread_excess: true      # adds the cost above the cap back to every premium

# The policies to use.
where: exposure > 0

# Each model takes the options of `ratesmith fit`. Text columns are factors, s() is a smooth curve,
# cred() trusts each of many levels as far as its data allows, and band(driver_age, 25, 60) would give steps.
models:
  frequency:
    formula: >-
      claim_count ~ s(driver_age) + s(vehicle_age) + zone + fuel + log(power_kw / 85)
      + cred(car_model)
    family: poisson
    exposure: exposure
  severity:                # fitted on the policies with a claim
    formula: claim_amount ~ s(vehicle_age) + zone + log(power_kw / 85)
    family: gamma
    exposure: claim_count

# premium = pure premium + loading x the standard deviation of the policy's yearly loss.
# Others: {principle: expected-value, loading: 0.05} or {principle: cvar, level: 0.99, target: 30000000}
premium: {principle: standard-deviation, loading: 0.01}

# The new premiums against those in force, and what it would cost to limit increases to 20%.
impact: {current: current_premium, by: [zone, driver_age], cap: 0.2}
