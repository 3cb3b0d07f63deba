# Reference values for the distributional models, on a simulated table that it also writes.
suppressMessages({
  library(pscl)
  library(MASS)
  library(mgcv)
  library(statmod)
  library(survival)
  library(jsonlite)
})
set.seed(18)
n <- 900
d <- data.frame(zone = sample(c("a", "b", "c"), n, TRUE, c(0.5, 0.3, 0.2)), x = round(runif(n), 2),
                z = round(runif(n), 2), years = round(runif(n, 0.4, 1), 2), weight = sample(1:3, n, TRUE))
eta <- 0.8 * d$x + c(a = 0, b = 0.4, c = -0.3)[d$zone]
d$claims <- rbinom(n, 1, 1 - plogis(-1 + 1.5 * d$z)) * rnbinom(n, size = 4, mu = d$years * exp(0.7 + eta))
d$even <- rbinom(n, 8, d$years * exp(eta) / 6)
shape <- d$weight / exp(-1 + sin(5 * d$z))
d$size <- signif(rgamma(n, shape, shape / exp(6 + eta)), 5)
d$loss <- round(mapply(function(mean, phi) rTweedie(mean, 1.4, phi), exp(3 + eta), exp(2 + d$z)), 3)
d$grade <- findInterval(2 * eta + sin(6 * d$z) + rlogis(n), c(0, 1, 2.5)) + 1
write.csv(d, "families.csv", row.names = FALSE, quote = FALSE)

X <- model.matrix(~ x + zone, d)
Z <- model.matrix(~ z, d)
first <- 1:5
case <- function(name, spec, log_likelihood, estimates, errors, predictions, ...) {
  list(name = name, spec = spec, log_likelihood = as.numeric(log_likelihood), estimates = unname(estimates),
       errors = unname(errors), predictions = as.vector(predictions)[first], ...)
}
maximise <- function(start, log_likelihood) {
  cost <- function(b) -sum(log_likelihood(b))
  control <- list(reltol = 1e-15, maxit = 5000, ndeps = rep(1e-5, length(start)))
  best <- suppressWarnings(optim(start, cost, method = "BFGS", control = control))
  hessian <- optimHess(best$par, cost, control = list(ndeps = rep(1e-4, length(start))))
  list(b = best$par, value = -best$value, errors = sqrt(diag(solve(hessian))))
}

inflated <- function(family, dist) {
  fit <- zeroinfl(claims ~ x + zone + offset(log(years)) | z, d, dist = dist, reltol = 1e-14)
  case(paste("zero-inflated", family), list(formula = "claims ~ x + zone", family = family, exposure = "years", zero = "~ z"),
       logLik(fit), coef(fit), sqrt(diag(vcov(fit))), predict(fit),
       parameters = if (dist == "negbin") list(theta = fit$theta))
}

# Famoye's restricted form. Our errors take alpha as known, as those of glm.nb take theta.
generalised <- function(response, start) {
  y <- d[[response]]
  fit <- maximise(c(coef(glm.fit(X, y, offset = log(d$years), family = poisson())), start), function(b) {
    theta <- 1 / (1 / (exp(X %*% b[1:4]) * d$years) + b[5])
    y * log(theta) + (y - 1) * log(1 + b[5] * y) - theta * (1 + b[5] * y) - lgamma(y + 1)
  })
  mean <- as.vector(exp(X %*% fit$b[1:4]) * d$years)
  case(paste("generalised Poisson of", response),
       list(formula = paste(response, "~ x + zone"), family = "generalised-poisson", exposure = "years"), fit$value,
       fit$b[1:4], sqrt(diag(solve(crossprod(X, X * mean / (1 + fit$b[5] * mean)^2)))), mean,
       parameters = list(alpha = unname(fit$b[5])))
}

lognormal <- survreg(Surv(size) ~ x + zone, d, dist = "lognormal")
averages <- maximise(c(coef(lognormal), 0), function(b) {
  variance <- log1p(expm1(exp(b[5])) / d$weight)
  dlnorm(d$size, X %*% b[1:4] + (exp(b[5]) - variance) / 2, sqrt(variance), log = TRUE)
})

varying <- function(family, spec, start, density, link = exp) {
  fit <- maximise(start, function(b) density(as.vector(link(X %*% b[1:4])), as.vector(exp(Z %*% b[5:6])), b[7]))
  case(paste("dispersion of", family), c(spec, family = family, dispersion = "~ z"), fit$value, fit$b[1:6],
       fit$errors[1:6], link(X %*% fit$b[1:4]), parameters = if (length(start) > 6) list(power = fit$b[7]))
}
sizes <- list(formula = "size ~ x + zone", weights = "weight")
tweedie <- function(mean, phi, power) {
  if (power <= 1.05 || power >= 1.95) return(-Inf)
  # The density as its definition: a Poisson number of gamma claims.
  rate <- mean^(2 - power) / (phi * (2 - power))
  terms <- sapply(1:80, function(count) {
    dpois(count, rate) * dgamma(d$loss, count * (2 - power) / (power - 1), scale = phi * (power - 1) * mean^(power - 1))
  })
  ifelse(d$loss == 0, -rate, log(rowSums(terms)))
}

odds <- polr(factor(grade) ~ x + zone, d, weights = weight, Hess = TRUE, control = list(reltol = 1e-14))
curved_spread <- gam(list(size ~ x + zone, ~ s(z, bs = "cr", k = 8)), data = d, family = gammals(link = list("identity", "identity")))
curved_grade <- gam(grade ~ x + zone + s(z, bs = "cr", k = 8), data = d, family = ocat(R = 4), method = "REML")

write_json(list(
  cases = list(
    inflated("poisson", "poisson"), inflated("negative-binomial", "negbin"),
    generalised("claims", 0.3), generalised("even", -0.02),
    case("lognormal", list(formula = "size ~ x + zone", family = "lognormal"), logLik(lognormal), coef(lognormal),
         sqrt(diag(vcov(lognormal)))[1:4], exp(X %*% coef(lognormal) + lognormal$scale^2 / 2),
         parameters = list(sigma = lognormal$scale)),
    case("lognormal averages", c(sizes, family = "lognormal"), averages$value, averages$b[1:4], averages$errors[1:4],
         exp(X %*% averages$b[1:4] + exp(averages$b[5]) / 2)),
    varying("gamma", sizes, c(6, 0.8, 0.4, -0.3, 0, -1), function(mean, phi, unused) {
      dgamma(d$size, d$weight / phi, d$weight / phi / mean, log = TRUE)
    }),
    varying("inverse-gaussian", c(sizes, link = "log"), c(6, 0.8, 0.4, -0.3, -6, -1), function(mean, phi, unused) {
      dinvgauss(d$size, mean, dispersion = phi / d$weight, log = TRUE)
    }),
    varying("tweedie", list(formula = "loss ~ x + zone"), c(3, 0.8, 0.4, -0.3, 2, 1, 1.4), tweedie),
    case("proportional odds", list(formula = "grade ~ x + zone", model = "ordinal", weights = "weight"), logLik(odds),
         c(coef(odds), odds$zeta), sqrt(diag(vcov(odds))), fitted(odds) %*% 1:4)),
  curved_spread = list(edf = sum(curved_spread$edf[-(1:5)]), log_dispersions = unname(predict(curved_spread)[first, 2])),
  curved_grade = list(edf = sum(curved_grade$edf[-(1:4)]),
                      lowest = unname(predict(curved_grade, type = "response")[first, 1]))
), "families.json", auto_unbox = TRUE, digits = 12, null = "null")
