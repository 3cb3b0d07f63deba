# R's glm, MASS::glm.nb and mgcv's Tweedie density on book.csv. Base levels are those with the most volume.
book <- read.csv("book.csv")
book$zone <- relevel(factor(book$zone), "north")
book$fuel <- relevel(factor(book$fuel), "petrol")
book$band <- relevel(cut(book$age, c(-Inf, 25, 60, Inf), right = FALSE), 2)
exact <- glm.control(epsilon = 1e-14, maxit = 200)
ours <- "zone + fuel + log(value) + band(age, 25, 60)"
rows <- c(1, 2, 3, 50, 333)

best <- function(log_likelihood) optimize(function(x) log_likelihood(exp(x)), c(-12, 16), maximum = TRUE, tol = 1e-10)$objective
tweedie_likelihood <- function(y, mu, w, p) {
  best(function(phi) sum(mgcv::ldTweedie(y, mu, rho = log(phi / w), theta = rep(qlogis((p - 1.001) / 0.998), length(y)))[, 1]))
}
fit <- function(response, family, w = rep(1, nrow(book)), offset = NULL, terms = "zone + fuel + log(value) + band") {
  data <- cbind(book, y = response, w = w)
  mustart <- rep(weighted.mean(response, w), nrow(book))
  first <- suppressWarnings(glm(as.formula(paste("y ~", terms)), family, data, w, offset = offset, mustart = mustart, control = exact))
  # R's covariance uses the weights of the step before the last, so the fit is repeated from its own optimum.
  suppressWarnings(update(first, start = coef(first), mustart = NULL))
}
case <- function(name, spec, model, log_likelihood, scale = rep(1, nrow(book)), dispersion = NULL, parameter = NULL) {
  summary <- summary.glm(model, dispersion = dispersion)
  predicted <- predict.glm(model, type = "response", se.fit = TRUE, dispersion = dispersion)
  spread <- sqrt(summary$dispersion * (1 - hatvalues(model)))
  mu <- fitted(model)
  V <- model$family$variance
  anscombe <- sapply(rows, function(i) {
    distance <- integrate(function(t) V(t)^(-1 / 3), mu[i], model$y[i], rel.tol = 1e-11)$value
    distance * sqrt(model$prior.weights[i]) / V(mu[i])^(1 / 6)
  })
  # R's names, in our spelling.
  names <- gsub("(zone|fuel)([a-z]+)", "\\1[\\2]", rownames(summary$coefficients))
  names <- sub("band[60, Inf)", "age[60 and over]", sub("band[-Inf,25)", "age[under 25]", names, fixed = TRUE), fixed = TRUE)
  list(name = name, spec = spec, parameter = parameter, rows = rows - 1, names = names,
    estimate = summary$coefficients[, 1], std_error = summary$coefficients[, 2], p_value = summary$coefficients[, 4],
    deviance = deviance(model), null_deviance = model$null.deviance, dispersion = summary$dispersion,
    log_likelihood = log_likelihood, prediction = (scale * predicted$fit)[rows],
    prediction_error = (scale * predicted$se.fit)[rows], response = (scale * residuals(model, "response"))[rows],
    pearson = residuals(model, "pearson")[rows], deviance_residual = residuals(model, "deviance")[rows],
    anscombe = anscombe, standardised_deviance = (residuals(model, "deviance") / spread)[rows])
}
spec <- function(response, family, ..., terms = ours) list(formula = paste(response, "~", terms), family = family, ...)
cases <- list()
add <- function(...) cases[[length(cases) + 1]] <<- case(...)
rate <- book$claims / book$years

for (link in c("log", "sqrt", "identity")) {
  m <- fit(rate, poisson(link), book$years)
  add(paste("poisson", link), spec("claims", "poisson", link = link, exposure = "years"), m,
    sum(dpois(book$claims, book$years * fitted(m), TRUE)), book$years)
}
add("quasi-poisson", spec("claims", "quasi-poisson", exposure = "years"), fit(rate, quasipoisson(), book$years), NA, book$years)
m <- fit(book$claims, poisson(), offset = log(book$years))
add("offset", spec("claims", "poisson", terms = paste(ours, "+ offset(log(years))")), m, as.numeric(logLik(m)))
for (terms in c("zone * fuel", "zone + zone:value", "fuel + age - 1", "(zone + fuel + value)^2 - zone:fuel", "fuel / value + I(age^2)")) {
  m <- fit(rate, poisson(), book$years, terms = terms)
  add(terms, spec("claims", "poisson", exposure = "years", terms = terms), m,
    sum(dpois(book$claims, book$years * fitted(m), TRUE)), book$years)
}
for (link in c("identity", "log")) {
  m <- fit(book$size, gaussian(link), book$trials)
  add(paste("gaussian", link), spec("size", "gaussian", link = link, weights = "trials"), m, as.numeric(logLik(m)))
}
for (link in list("log", "inverse", "identity", power(1 / 3))) {
  m <- fit(book$size, Gamma(link), book$years)
  name <- if (is.character(link)) link else "power(p=1/3)"
  add(paste("gamma", name), spec("size", "gamma", link = name, weights = "years"), m,
    best(function(phi) sum(dgamma(book$size, book$years / phi, book$years / phi / fitted(m), log = TRUE))))
}
m <- fit(book$size, inverse.gaussian("log"))
add("inverse gaussian", spec("size", "inverse-gaussian"), m, as.numeric(logLik(m)))
for (link in c("logit", "probit", "cloglog")) {
  m <- fit(book$lapses / book$trials, binomial(link), book$trials)
  add(paste("binomial", link), spec("lapses", "binomial", link = link, trials = "trials"), m, as.numeric(logLik(m)), book$trials)
}
m <- fit(book$any, binomial("cloglog"), offset = log(book$years))
add("time at risk", spec("any", "binomial", exposure = "years"), m, as.numeric(logLik(m)))

estimated <- MASS::glm.nb(claims ~ zone + fuel + log(value) + band + offset(log(years)), book, control = glm.control(1e-12, 100))
for (theta in c(3, estimated$theta)) {
  m <- fit(book$claims, MASS::negative.binomial(theta), offset = log(book$years))
  family <- if (theta == 3) "negative-binomial(theta=3)" else "negative-binomial"
  add(family, spec("claims", family, exposure = "years"), m, sum(dnbinom(book$claims, theta, mu = fitted(m), log = TRUE)),
    dispersion = 1, parameter = list(theta = theta))
}
tweedie <- function(p) fit(book$loss / book$years, statmod::tweedie(p, 0), book$years)
profile <- function(p) tweedie_likelihood(book$loss / book$years, fitted(tweedie(p)), book$years, p)
for (p in c(1.6, optimize(profile, c(1.1, 1.9), maximum = TRUE, tol = 1e-8)$maximum)) {
  family <- if (p == 1.6) "tweedie(power=1.6)" else "tweedie"
  add(family, spec("loss", family, exposure = "years"), tweedie(p), profile(p), book$years, parameter = list(power = p))
}
writeLines(c("[", paste(sapply(cases, jsonlite::toJSON, auto_unbox = TRUE, digits = I(12), na = "null", null = "null"), collapse = ",\n"), "]"), "glm.json")
