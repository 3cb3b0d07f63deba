# quantreg on book.csv, with its nid standard errors.
library(quantreg)
book <- read.csv("book.csv")
book$zone <- relevel(factor(book$zone), "north")
case <- function(tau, weighted) {
  w <- if (weighted) book$years else rep(1, nrow(book))
  model <- rq(log(size) ~ zone + age + log(value), tau, book, weights = w)
  loss <- function(r) sum(w * r * (tau - (r < 0)))
  objective <- loss(log(book$size) - predict(model, book))
  spec <- c(list(formula = "log(size) ~ zone + age + log(value)", tau = tau), if (weighted) list(weights = "years"))
  table <- suppressWarnings(summary(model, se = "nid"))$coefficients
  list(name = paste(tau, if (weighted) "weighted"), spec = spec, objective = objective,
    pseudo_r2 = 1 - objective / min(sapply(log(book$size), function(at) loss(log(book$size) - at))),
    estimate = unname(table[, 1]), std_error = unname(table[, 2]), p_value = unname(table[, 4]))
}
# Irregular levels, at which the optimum is unique.
cases <- list(case(0.5013, FALSE), case(0.1031, FALSE), case(0.9007, TRUE), case(0.2531, TRUE))
writeLines(c("[", paste(sapply(cases, jsonlite::toJSON, auto_unbox = TRUE, digits = I(13)), collapse = ",\n"), "]"), "quantile.json")

# The bootstrap of pairs, with enough replicates for its own error to be half a per cent.
set.seed(1)
median_fit <- rq(log(size) ~ zone + age + log(value), 0.5013, book)
errors <- suppressWarnings(summary(median_fit, se = "boot", bsmethod = "xy", R = 20000))$coefficients[, 2]
jsonlite::write_json(list(std_error = unname(errors)), "quantile-bootstrap.json", digits = I(6))
