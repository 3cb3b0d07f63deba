# The choice of a model on book.csv: all subsets, tests of terms beside smooths, and cross-validation of a curve.
suppressMessages(library(mgcv))
book <- read.csv("book.csv")
exact <- glm.control(1e-13, 100)

# Every subset of zone * fuel + age in which the interaction has both its parts.
sides <- c("1", "zone", "fuel", "zone + fuel", "zone + fuel + zone:fuel",
           "age", "zone + age", "fuel + age", "zone + fuel + age", "zone + fuel + age + zone:fuel")
fits <- lapply(sides, function(side) glm(as.formula(paste("claims ~ offset(log(years)) +", side)), poisson, book, control = exact))
aic <- sapply(fits, AIC)
subsets <- data.frame(terms = sides, residual_df = sapply(fits, df.residual), deviance = sapply(fits, deviance), aic = aic,
                      bic = sapply(fits, BIC), weight = exp((min(aic) - aic) / 2) / sum(exp((min(aic) - aic) / 2)))[order(aic), ]

# mgcv's sp is lambda times its S.scale.
at_lambda <- function(formula, family, data, lambda, ...) {
  setup <- gam(formula, family, data, fit = FALSE, ...)
  gam(formula, family, data, sp = lambda * setup$smooth[[1]]$S.scale, control = gam.control(epsilon = 1e-12, scale.est = "pearson"), ...)
}
tests <- function(model) {
  table <- anova(model)
  list(df = unname(table$pTerms.df), p_value = unname(table$pTerms.pv), smooth_p_value = table$s.table[, "p-value"])
}
counts <- at_lambda(claims ~ zone + fuel + s(age, bs = "cr") + offset(log(years)), poisson, book, 20000)
sizes <- at_lambda(size ~ zone + fuel + s(age, bs = "cr"), Gamma("log"), book, 20000)

# With a fold for each row, the split does not depend on a seed. The knots are those of all the rows.
few <- book[1:80, ]
lambdas <- c(10, 300, 10000, 300000)
knots <- list(age = gam(claims ~ s(age, bs = "cr", k = 6), poisson, few)$smooth[[1]]$xp)
curve <- function(rows, lambda) at_lambda(claims ~ s(age, bs = "cr", k = 6) + offset(log(years)), poisson, rows, lambda, knots = knots)
held_out <- function(lambda) sum(sapply(seq_len(nrow(few)), function(i)
  poisson()$dev.resids(few$claims[i], predict(curve(few[-i, ], lambda), few[i, ], type = "response"), 1)))
whole <- lapply(lambdas, curve, rows = few)

writeLines(jsonlite::toJSON(auto_unbox = TRUE, digits = I(11), pretty = TRUE, list(
  subsets = as.list(subsets), counts = tests(counts), sizes = tests(sizes),
  folds = list(edf = sapply(whole, function(fit) sum(fit$edf) - 1), deviance = sapply(whole, deviance), held_out = sapply(lambdas, held_out))
)), "choice.json")
