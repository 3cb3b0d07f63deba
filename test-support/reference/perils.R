# VaR and CVaR of the sum of two independent perils, by quadrature of their convolution. Each peril is summed over every count.
# Rscript perils.R > perils.json
library(statmod)
peril <- function(count, claims, amount, mean, dispersion) {
  json <- sprintf('{"count": "%s", "claims": %.15g, "amount": "%s", "mean": %.15g, "dispersion": %.15g}', count, claims, amount, mean, dispersion)
  if (amount == "tweedie(power=1.6)") {
    claims <- mean^0.4 / (dispersion * 0.4); mean <- mean / claims; dispersion <- 0.6 / 0.4; count <- "poisson"; amount <- "gamma"
  }
  n <- 0:5000
  p <- switch(count, poisson = dpois(n, claims), binomial = dbinom(n, 1, claims), dnbinom(n, size = 1.5, mu = claims))
  none <- p[1]; keep <- n > 0 & p > 1e-16; n <- n[keep]; p <- p[keep]
  mix <- function(f) function(y) vapply(y, function(v) sum(p * f(v)), 0)
  if (amount == "gamma") {
    k <- n / dispersion; s <- mean * dispersion
    d <- function(y) dgamma(y, k, scale = s)
    above <- function(y) pgamma(y, k, scale = s, lower.tail = FALSE)
    partial <- function(y) n * mean * pgamma(y, k + 1, scale = s, lower.tail = FALSE)
  } else {
    d <- function(y) dinvgauss(y, n * mean, dispersion = dispersion / n^2)
    above <- function(y) pinvgauss(y, n * mean, dispersion = dispersion / n^2, lower.tail = FALSE)
    partial <- function(y) n * mean * pinvgauss((n * mean)^2 / y, n * mean, dispersion = dispersion / n^2)
  }
  list(json = json, none = none, mean = claims * mean, end = mean * (max(n) + 60 * max(1, dispersion)),
       density = mix(d), above = mix(above), stop = mix(function(y) partial(y) - y * above(y)))
}
case <- function(name, level, a, b) {
  over <- function(f, y) {
    cuts <- seq(0, min(y, a$end), length.out = 9)
    a$none * f(y) + sum(sapply(1:8, function(i) integrate(function(x) a$density(x) * f(y - x), cuts[i], cuts[i + 1], rel.tol = 1e-10, abs.tol = 1e-14)$value))
  }
  mean <- a$mean + b$mean
  q <- exp(uniroot(function(t) a$above(exp(t)) + over(b$above, exp(t)) - (1 - level), log(mean * c(1e-3, 1e3)), tol = 1e-12)$root)
  cvar <- q + (over(b$stop, q) + a$stop(q) + b$mean * a$above(q)) / (1 - level)
  sprintf('  {"name": "%s", "level": %.15g, "var": %.12g, "cvar": %.12g, "perils": [\n    %s,\n    %s]}', name, level, q, cvar, a$json, b$json)
}
nb <- "negative-binomial(theta=1.5)"
cat("[\n", paste(sep = ",\n",
  case("a car", 0.99, peril("poisson", 0.1, "gamma", 400, 0.5), peril("poisson", 0.05, "gamma", 5000, 2)),
  case("far out", 0.9999, peril("poisson", 0.1, "gamma", 400, 0.5), peril(nb, 0.05, "inverse-gaussian", 5000, 0.001)),
  case("just above the atom", 0.865, peril("poisson", 0.1, "gamma", 400, 0.5), peril("poisson", 0.05, "gamma", 5000, 2)),
  case("among the small claims", 0.99, peril("poisson", 2, "gamma", 10, 0.5), peril("poisson", 0.002, "gamma", 1e6, 1)),
  case("among the large claims", 0.999, peril("poisson", 2, "gamma", 10, 0.5), peril("poisson", 0.002, "gamma", 1e6, 1)),
  case("a fleet and a rare fire", 0.99, peril("poisson", 2000, "gamma", 300, 1), peril("binomial", 0.005, "inverse-gaussian", 2e6, 1e-6)),
  case("a wide fleet", 0.95, peril("poisson", 50, "gamma", 300, 0.7), peril(nb, 20, "gamma", 4000, 1.5)),
  case("claims of nearly one size", 0.97, peril("poisson", 3, "gamma", 100, 0.0005), peril("binomial", 0.3, "gamma", 1000, 0.0002)),
  case("a Tweedie peril", 0.995, peril("binomial", 0.2, "gamma", 300, 0.4), peril("", 1, "tweedie(power=1.6)", 250, 150))), "\n]\n", sep = "")
