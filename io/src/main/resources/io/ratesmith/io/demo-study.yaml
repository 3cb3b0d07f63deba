# A rate review of a SIMULATED motor portfolio. Adapt it to your own files, and run:
#   ratesmith price study.yaml --out results
title: Motor rate review for 2026

# A dated record for each policy and year. Paths are relative to this file.
# If your file has an exposure column already, as policies.csv does, leave the period out.
data: records.csv
period: {start: start, end: end}

# A row for each claim. The join gives each policy claim_count and claim_amount.
claims:
  data: claims.csv
  key: [policy_id, year]
  date: occurred
  amount: paid
  develop: {2025: 1.1}                    # last year's claims are not yet paid in full
  trend: {rate: 0.04, to: "2026-07-01"}   # inflation; the fitted trend in the report is lower, as the cars age

# A fifth of the policies stay out of the fits, and judge the tariff.
holdout: {share: 0.2, key: policy_id}

# Each model takes the options of `ratesmith fit`. Text columns are factors, s() is a smooth curve,
# and cred() trusts each of many levels as far as its data allows.
perils:
  liability:
    claims: {where: cover == "liability", cap: 20000, spread_excess: true}
    models:
      frequency:
        formula: claim_count ~ s(driver_age) + s(vehicle_age) + zone + fuel + log(power_kw / 85) + cred(car_model)
        family: poisson
        exposure: exposure
      severity: {formula: claim_amount ~ s(vehicle_age) + zone + log(power_kw / 85), family: gamma, exposure: claim_count}
  theft:
    cover: vehicle_age < 10               # the others do not pay for it; a column such as has_theft serves too
    claims: {where: cover == "theft"}
    models:
      frequency: {formula: claim_count ~ zone + I(year - 2025), family: poisson, exposure: exposure}
      severity: {formula: claim_amount ~ vehicle_age, family: gamma, exposure: claim_count}

# Thefts have been falling, so the year is fitted, and every policy is priced at the last one.
control: {year: 2025}
overrides:
  - {peril: liability, term: zone, level: capital, relativity: 1.6, why: Competitors charge less in the capital}

# The pure premium, plus a loading on the standard deviation of the yearly loss, and then the commercial terms.
premium: {principle: standard-deviation, loading: 0.01}
commercial:
  fixed_expense: 30
  variable_expense: 0.17
  profit: 0.05
  renewal: {current: current_premium, up: 0.25, down: 0.15}
  round: 0.5

# The new premiums against those in force, and what it would cost to limit increases to 20%.
impact: {current: current_premium, by: [zone, driver_age], cap: 0.2}

# The simulation's true effects, to hold the results against. Costs are those of July 2024, and rise by 4% a year.
#   liability  frequency  0.07 a year, times
#                driver_age   1 + 2.2 exp(-(age - 18) / 5) + 0.0009 max(0, age - 62)^2
#                vehicle_age  0.8 + 0.35 exp(-((age - 4) / 7)^2)
#                zone         capital 1.6, city 1.3, suburb 1.1, town 1, rural 0.75
#                power_kw     (power / 85)^0.3
#                fuel         diesel 1.1
#                car_model    240 levels, lognormal with sigma 0.25
#              severity   1,300, times (power / 85)^0.45, exp(-0.02 vehicle_age), and capital 1.15, city 1.05, rural 1.1;
#                         one claim in 200 is many times larger
#   theft      frequency  0.008 in 2025, falling by 10% a year, times capital 2.5, city 1.8, suburb 1.2, rural 0.6
#              severity   3,000, times exp(-0.1 vehicle_age)
#   lapse      odds of 0.13 exp(6 price_change + 0.9 exp(-tenure / 2) - 0.012 (driver_age - 45))
