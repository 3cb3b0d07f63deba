# Credibility matrices on simulated brokers, and the full and partial credibility of the casco classes.
# Where the dispersion is estimated, the matrices come from nlme::lme by REML, in the loop that MASS::glmmPQL runs by ML.
# Where it is 1, they come from optim on the restricted likelihood of each broker's weighted least squares.
library(nlme)
set.seed(18)
broker <- rep(1:14, c(12, 15, 18, 20, 24, 28, 32, 36, 40, 45, 50, 60, 70, 90))
n <- length(broker)
data <- data.frame(broker = sprintf("b%02d", broker), use = sample(c("private", "trade"), n, TRUE, c(0.6, 0.4)),
  power = round(runif(n, 0.5, 3), 2), years = round(runif(n, 2, 12), 1), offers = sample(5:25, n, TRUE))
effects <- MASS::mvrnorm(14, c(-0.6, 0.4, 0.3), matrix(c(0.16, 0.04, -0.02, 0.04, 0.12, 0, -0.02, 0, 0.05), 3))
eta <- rowSums(model.matrix(~ use + power, data) * effects[broker, ])
data$claims <- rpois(n, data$years * exp(eta))
data$size <- round(rgamma(n, 5, 5 / exp(eta + 6)), 2)
data$score <- round(eta + rnorm(n, 0, 1 / sqrt(data$years)), 3)
data$sales <- rbinom(n, data$offers, plogis(eta))
write.csv(data, "brokers.csv", row.names = FALSE, quote = FALSE)
X <- model.matrix(~ use + power, data)
rows <- split(seq_len(n), data$broker)

own_fits <- function(z, w) lapply(rows, function(i) {
  list(beta = lm.wfit(X[i, ], z[i], w[i])$coefficients, sigma = solve(crossprod(X[i, ] * sqrt(w[i]))))
})
padded <- function(part, varying) { T <- matrix(0, 3, 3); T[varying, varying] <- part; T }
by_lme <- function(z, w, varying) {
  random <- list(broker = pdLogChol(reformulate(c("1", "use", "power")[varying])))
  fit <- lme(z ~ use + power, cbind(data, z, inverse = 1 / w), random, weights = varFixed(~inverse), method = "REML",
    control = lmeControl(niterEM = 1000, msMaxIter = 500, returnObject = TRUE))
  list(T = padded(getVarCov(fit), varying), phi = fit$sigma^2, collective = fixef(fit), covariance = vcov(fit), estimates = as.matrix(coef(fit)))
}
by_optim <- function(z, w, varying) {
  own <- own_fits(z, w)
  at <- function(parameters) {
    root <- diag(0, length(varying)); root[lower.tri(root, TRUE)] <- parameters
    T <- padded(tcrossprod(root), varying)
    W <- lapply(own, function(fit) solve(T + fit$sigma))
    covariance <- solve(Reduce(`+`, W))
    collective <- c(covariance %*% Reduce(`+`, Map(function(W, fit) W %*% fit$beta, W, own)))
    terms <- mapply(function(W, fit) (fit$beta - collective) %*% W %*% (fit$beta - collective) - log(det(W)), W, own)
    list(T = T, phi = 1, collective = collective, covariance = covariance, criterion = sum(terms) - log(det(covariance)),
      estimates = t(mapply(function(W, fit) collective + T %*% W %*% (fit$beta - collective), W, own)))
  }
  start <- diag(0.3, length(varying)); start <- start[lower.tri(start, TRUE)]
  at(optim(start, function(p) at(p)$criterion, method = "BFGS", control = list(reltol = 1e-15, maxit = 2000, ndeps = rep(1e-5, length(start))))$par)
}
case <- function(name, spec, family, y, weights, estimator, varying = 1:3, offset = 0) {
  eta <- suppressWarnings(glm.fit(X, y, weights, offset = offset + rep(0, n), family = family))$linear.predictors
  for (round in 1:10) {
    mu <- family$linkinv(eta)
    z <- eta - offset + (y - mu) / family$mu.eta(eta)
    w <- weights * family$mu.eta(eta)^2 / family$variance(mu)
    fit <- estimator(z, w, varying)
    eta <- rowSums(X * fit$estimates[broker, ]) + offset
  }
  own <- own_fits(z, w / fit$phi)[[1]]
  Z <- fit$T %*% solve(fit$T + own$sigma)
  rest <- diag(3) - Z
  list(name = name, spec = spec, vary = I(if (length(varying) == 3) character() else c("1", "use", "power")[varying]),
    dispersion = fit$phi, collective = unname(fit$collective), collective_errors = unname(sqrt(diag(fit$covariance))),
    between = c(fit$T), estimates = c(t(fit$estimates)), first_own = unname(own$beta), first_matrix = c(t(Z)),
    first_errors = unname(sqrt(diag(rest %*% fit$T + rest %*% fit$covariance %*% t(rest)))))
}
spec <- function(response, ...) list(formula = paste(response, "~ factor(use, base=\"private\") + power"), ...)
frequency <- data$claims / data$years
cases <- list(
  case("gaussian", spec("score", family = "gaussian", weights = "years"), gaussian(), data$score, data$years, by_lme),
  case("gamma", spec("size", family = "gamma"), Gamma("log"), data$size, rep(1, n), by_lme),
  case("quasi-poisson, one slope", spec("claims", family = "quasi-poisson", exposure = "years"), quasipoisson(), frequency, data$years, by_lme, c(1, 3)),
  case("poisson", spec("claims", family = "poisson", exposure = "years"), quasipoisson(), frequency, data$years, by_optim),
  case("binomial, intercept", spec("sales", family = "binomial", trials = "offers"), binomial(), data$sales / data$offers, data$offers, by_optim, 1),
  case("negative binomial", spec("claims", family = "negative-binomial(theta=20)", exposure = "years"), MASS::negative.binomial(20),
    data$claims, rep(1, n), by_optim, offset = log(data$years)))
write <- function(cases, file) writeLines(c("[", paste(sapply(cases, jsonlite::toJSON, auto_unbox = TRUE, digits = I(9)), collapse = ",\n"), "]"), file)
write(cases, "brokers.json")

# The extra exposure is found by refitting with one more row, which has the class's fitted rate.
casco <- read.csv("casco_classes.csv")
casco$rate <- casco$claims / casco$policies
classes <- unique(casco[c("engine", "sex")])
judged <- function(link) {
  family <- quasipoisson(link)
  predicted <- function(table, class) {
    fit <- glm(rate ~ engine + sex, family, table, policies, control = list(epsilon = 1e-12, maxit = 100))
    predict(fit, class, se.fit = TRUE, dispersion = 1)
  }
  lines <- t(sapply(seq_len(nrow(classes)), function(i) {
    now <- predicted(casco, classes[i, ])
    rate <- family$linkinv(unname(now$fit))
    bounds <- family$linkfun(rate * c(0.98, 1.02)) - now$fit
    s <- uniroot(function(s) diff(pnorm(bounds / s)) - 0.9, c(1e-5, 1), tol = 1e-15)$root
    grown <- function(more) predicted(rbind(casco[c("engine", "sex", "rate", "policies")], cbind(classes[i, ], rate, policies = more)), classes[i, ])$se.fit
    c(rate, s^2, min(1, s / now$se.fit), if (now$se.fit <= s) 0 else uniroot(function(more) grown(more) - s, c(1e-6, 1e6), tol = 1e-7)$root)
  }))
  exposure <- mapply(function(engine, sex) sum(casco$policies[casco$engine == engine & casco$sex == sex]), classes$engine, classes$sex)
  weighted <- lines[, 3] * lines[, 1] + (1 - lines[, 3]) * weighted.mean(lines[, 1], exposure)
  list(name = link, classes = paste(classes$engine, classes$sex), variance_threshold = lines[, 2], credibility = lines[, 3],
    extra_exposure = lines[, 4], weighted_rate = weighted, off_balance = sum(exposure * weighted) / sum(exposure * lines[, 1]))
}
write(lapply(c("log", "sqrt", "identity"), judged), "casco-partial.json")
