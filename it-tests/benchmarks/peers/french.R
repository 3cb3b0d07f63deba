# Reads a French motor file, with the terms of "French motor frequency" as columns.
read_french <- function(file) {
  policies <- data.table::fread(file, stringsAsFactors = TRUE, data.table = FALSE)
  policies$Power <- factor(policies$VehPower)
  policies$VehBand <- factor(findInterval(policies$VehAge, c(1, 11)))
  policies$DrivBand <- factor(findInterval(policies$DrivAge, c(21, 26, 31, 41, 51, 71)))
  policies$LogDensity <- log(policies$Density)
  policies
}
french_terms <- "Area + Power + VehBand + DrivBand + BonusMalus + VehBrand + VehGas + LogDensity + Region"

# The median time of a fit, and its last result.
timed <- function(repeats, fit) {
  seconds <- numeric(repeats)
  for (i in seq_len(repeats)) seconds[i] <- system.time(result <- fit(), gcFirst = repeats > 1)[["elapsed"]]
  list(seconds = median(seconds), result = result)
}
print_json <- function(...) cat(jsonlite::toJSON(list(...), auto_unbox = TRUE, digits = NA))
