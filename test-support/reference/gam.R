# mgcv on book.csv. mgcv scales its penalties, so a lambda in the units of x is its sp over S.scale.
library(mgcv)
book <- read.csv("book.csv", stringsAsFactors = TRUE)
book$group <- factor(book$trials)
new <- data.frame(zone = "north", fuel = c("petrol", "diesel", "petrol", "diesel"), age = c(19, 33.5, 61, 95),
  value = c(1, 0.4, 2.2, 1.3), years = 1, trials = 10, group = "10")
cases <- list()
add <- function(name, spec, formula, family, tolerance, method = "REML", scale = 1, lambda = NULL, ...) {
  sp <- if (!is.null(lambda)) lambda * unlist(lapply(gam(formula, family, book, fit = FALSE)$smooth, function(s) s$S.scale))
  model <- gam(formula, family, book, method = method, sp = sp, ...)
  predicted <- predict(model, new, type = "response", se.fit = TRUE)
  # mgcv's dispersion is Fletcher's or the likelihood's; ours is Pearson's.
  pearson <- sum(residuals(model, "pearson")^2) / (nrow(book) - sum(model$edf))
  rescale <- if (model$scale.estimated) sqrt(pearson / model$sig2) else 1
  cases[[length(cases) + 1]] <<- list(name = name, spec = spec, tolerance = tolerance, deviance = deviance(model),
    edf = sum(model$edf), smooth_edf = I(unname(summary(model)$edf)), p_value = I(summary(model)$s.pv),
    prediction = scale * as.vector(predicted$fit), std_error = scale * rescale * as.vector(predicted$se.fit))
}
counts <- function(terms, family = "poisson", ...) list(formula = paste("claims ~", terms), family = family, exposure = "years", ...)

add("cr, given lambda", counts("s(age, bs=cr, k=8, lambda=5000) + zone"),
  claims ~ s(age, bs = "cr", k = 8) + zone + offset(log(years)), poisson, 1e-6, lambda = 5000)
add("ss, given lambda", counts("s(age, bs=ss, lambda=900) + zone"),
  claims ~ s(age, bs = "cr", k = 63) + zone + offset(log(years)), poisson, 1e-6, lambda = 900)
add("gaussian reml", list(formula = "log(size) ~ s(age, bs=cr) + s(value, bs=cr) + fuel"),
  log(size) ~ s(age, bs = "cr") + s(value, bs = "cr") + fuel, gaussian, 1e-3)
add("gaussian gcv", list(formula = "log(size) ~ s(age, bs=ps, k=12) + fuel", smoothing = "gcv"),
  log(size) ~ s(age, bs = "ps", k = 12) + fuel, gaussian, 1e-3, "GCV.Cp")
add("gaussian te", list(formula = "log(size) ~ te(age, value, k=c(6, 4))"), log(size) ~ te(age, value, k = c(6, 4)), gaussian, 2e-3)
add("gaussian ti", list(formula = "log(size) ~ s(age, bs=cr) + s(value, bs=cr) + ti(age, value, k=4)"),
  log(size) ~ s(age, bs = "cr") + s(value, bs = "cr") + ti(age, value, k = 4), gaussian, 2e-3)
add("gaussian ss", list(formula = "log(size) ~ s(age, bs=ss) + s(value, bs=cr)"),
  log(size) ~ s(age, bs = "cr", k = 63) + s(value, bs = "cr"), gaussian, 2e-3)
add("poisson by", counts("s(age, bs=cr, by=fuel) + fuel"), claims ~ s(age, bs = "cr", by = fuel) + fuel + offset(log(years)), poisson, 0.03)
add("poisson ubre", counts("s(age, bs=cr) + zone", smoothing = "gcv"), claims ~ s(age, bs = "cr") + zone + offset(log(years)), poisson, 0.03, "GCV.Cp")
add("random effect", counts("s(age, bs=cr) + s(trials, bs=re)"), claims ~ s(age, bs = "cr") + s(group, bs = "re") + offset(log(years)), poisson, 0.03)
add("gamma", list(formula = "size ~ s(age, bs=cr) + zone", family = "gamma"), size ~ s(age, bs = "cr") + zone, Gamma("log"), 0.01)
add("inverse gaussian", list(formula = "size ~ s(age, bs=cr) + zone", family = "inverse-gaussian"),
  size ~ s(age, bs = "cr") + zone, inverse.gaussian("log"), 0.02)
add("binomial", list(formula = "lapses ~ s(age, bs=ps) + s(log(value), bs=cr) + zone", family = "binomial", trials = "trials"),
  cbind(lapses, trials - lapses) ~ s(age, bs = "ps") + s(log(value), bs = "cr") + zone, binomial, 0.01, scale = 10)
add("negative binomial", counts("s(age, bs=cr) + zone", "negative-binomial(theta=2.5)"),
  claims ~ s(age, bs = "cr") + zone + offset(log(years)), negbin(2.5), 0.02)
add("tweedie", list(formula = "loss ~ s(age, bs=cr) + zone", family = "tweedie(power=1.5)"), loss ~ s(age, bs = "cr") + zone, Tweedie(1.5), 0.02)
writeLines(c("[", paste(sapply(cases, jsonlite::toJSON, auto_unbox = TRUE, digits = I(10)), collapse = ",\n"), "]"), "gam.json")
