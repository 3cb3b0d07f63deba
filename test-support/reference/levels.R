# A simulated book with two crossed factors of many levels, and the errors of cred() on it: from the dense joint
# covariance around Ohlsson's iteration, and from mgcv's random effects.
suppressMessages(library(mgcv))
set.seed(3)
n <- 3000
book <- data.frame(
  zone = sample(c("a", "b", "c"), n, TRUE, c(0.5, 0.3, 0.2)),
  garage = sprintf("g%02d", ceiling(40 * runif(n)^2.5)),
  model = sprintf("m%02d", ceiling(15 * runif(n)^2)),
  years = round(runif(n, 0.5, 4), 1)
)
effect <- function(x, sd) rnorm(length(unique(x)), 0, sd)[factor(x)]
book$value <- round(exp(effect(book$garage, 0.4) + rnorm(n, 0, 0.3)), 2)
risk <- exp(0.3 * (book$zone == "b") + 0.3 * log(book$value) + effect(book$garage, 0.2) + effect(book$model, 0.2))
book$claims <- rpois(n, 0.4 * book$years * risk)
book$size <- round(rgamma(n, 2, 2 / (1000 * risk)))
write.csv(book, "levels.csv", row.names = FALSE, quote = FALSE)
book[c("garage", "model")] <- lapply(book[c("garage", "model")], factor)
X <- model.matrix(~ zone + log(value), book)
forms <- function(G, V) unname(rowSums((G %*% V) * G))

joint <- function(name, spec, y, w, p, factors, estimated) {
  U <- lapply(factors, function(x) rep(1, n))
  tau <- edf <- numeric(length(factors))
  for (round in 1:600) {
    fit <- glm.fit(X, y, w, offset = log(Reduce(`*`, U)), family = statmod::tweedie(p, 0), control = list(epsilon = 1e-13))
    base <- exp(coef(fit)[1])
    fixed <- fitted(fit) / Reduce(`*`, U)
    for (k in seq_along(factors)) {
      level <- book[[factors[k]]]
      gamma <- fixed / base * Reduce(`*`, U[-k], 1)
      weight <- w * gamma^(2 - p)
      ratio <- y / gamma / base
      total <- tapply(weight, level, sum)
      mean <- tapply(weight * ratio, level, sum) / total
      within <- sum(weight * (ratio - mean[level])^2) / (n - nlevels(level))
      tau[k] <- (sum(total * (mean - weighted.mean(mean, total))^2) - (nlevels(level) - 1) * within) / (sum(total) - sum(total^2) / sum(total))
      z <- total / (total + within / tau[k])
      edf[k] <- sum(z) - sum(z^2) / sum(z)
      U[[k]] <- as.vector((z * mean + 1 - z)[level])
    }
  }
  mu <- fitted(fit)
  phi <- if (estimated) sum(w * (y - mu)^2 / mu^p) / (n - ncol(X) - sum(edf)) else 1
  Z <- lapply(factors, function(x) model.matrix(~ book[[x]] - 1))
  J <- cbind(X, do.call(cbind, Z))
  V <- solve(crossprod(J, w * mu^(2 - p) * J) / phi + diag(c(rep(0, ncol(X)), rep(1 / tau, sapply(Z, ncol)))))
  garages <- ncol(X) + 1:nlevels(book$garage)
  second <- garages[2]
  list(name = name, spec = spec, rate_errors = unname(mu * sqrt(forms(J, V)))[1:20],
    coefficient_errors = unname(sqrt(diag(V)))[1:ncol(X)], level_errors = unname(sqrt(diag(V)))[garages],
    errors_against_g02 = unname(sqrt(pmax(0, diag(V)[garages] + V[second, second] - 2 * V[second, garages]))),
    base_error_at_g02 = sqrt(V[1, 1] + V[second, second] + 2 * V[1, second]),
    variance_of_total = forms(t(colSums(book$years * mu * J)), V))
}
fixed <- "~ zone + log(value) + cred(garage)"
counts <- function(terms) list(formula = paste("claims", terms), family = "poisson", exposure = "years")
cases <- list(
  joint("poisson", counts(fixed), book$claims / book$years, book$years, 1, "garage", FALSE),
  joint("poisson, crossed", counts(paste(fixed, "+ cred(model)")), book$claims / book$years, book$years, 1, c("garage", "model"), FALSE),
  joint("gamma, crossed", list(formula = paste("size", fixed, "+ cred(model)"), family = "gamma"), book$size, rep(1, n), 2, c("garage", "model"), TRUE))
json <- function(x) jsonlite::toJSON(x, auto_unbox = TRUE, digits = I(9))
writeLines(c("[", paste(sapply(cases, json), collapse = ",\n"), "]"), "levels.json")

# Random effects by REML. Each zone is a class of unlike policies, with g = sum(e mu x) / sum(e mu) for each model.
frequency <- gam(claims ~ zone + log(value) + s(garage, bs = "re") + s(model, bs = "re"), poisson, book, offset = log(years), method = "REML")
severity <- glm(size ~ zone + log(value), Gamma("log"), book, control = list(epsilon = 1e-13))
J <- predict(frequency, type = "lpmatrix")
rate <- exp(drop(J %*% coef(frequency)))
cost <- book$years * rate * fitted(severity)
by_zone <- function(design) rowsum(cost * design, book$zone) / drop(rowsum(cost, book$zone))
variance <- forms(by_zone(J), frequency$Vp) + forms(by_zone(X), vcov(severity))
# mgcv's variance is that of the log relativities. That of the relativities is larger by the ratio among its own effects.
stretch <- sapply(frequency$smooth, function(term) {
  u <- coef(frequency)[term$first.para:term$last.para]
  var(exp(u)) / mean(exp(u))^2 / var(u)
})
writeLines(json(list(between = unname(stretch / frequency$sp), rates = unname(rate[1:50]), rate_errors = unname(rate * sqrt(forms(J, frequency$Vp)))[1:50],
  zone_variances = variance, zone_probabilities = pnorm(log(1.05) / sqrt(variance)) - pnorm(log(0.95) / sqrt(variance)))), "levels-mgcv.json")
