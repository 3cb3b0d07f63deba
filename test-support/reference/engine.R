# Reference values for the fitting engine: score tests, a penalty of a plugin's kind, and several predictors.
library(mgcv)
library(jsonlite)
book <- read.csv("book.csv")
exact <- list(epsilon = 1e-14, maxit = 100)
book$zone <- relevel(factor(book$zone), "north")

rao <- function(small, large, family) {
  table <- anova(glm(small, family, book, control = exact), glm(large, family, book, control = exact), test = "Rao")
  table$Rao[2]
}
gamma_small <- glm(size ~ zone, Gamma("log"), book, control = exact)

# Whittaker-Henderson on 12 bands of age, without the first band's column.
cuts <- min(book$age) + (1:11) * diff(range(book$age)) / 12
book$bands <- outer(findInterval(book$age, cuts), 1:11, "==") + 0
penalty <- crossprod(diff(diag(12), differences = 2)[, -1])
graduated <- function(method) {
  fit <- gam(log(size) ~ zone + bands, data = book, paraPen = list(bands = list(penalty)), method = method)
  list(lambda = unname(fit$sp), edf = sum(fit$edf), fitted = unname(fitted(fit)[1:5]))
}

# A zero-inflated Poisson, by general optimisation.
count <- model.matrix(~ zone + age, book)
zero <- model.matrix(~ value, book)
cost <- function(b) {
  mean <- exp(count %*% b[1:5]) * book$years
  share <- plogis(zero %*% b[6:7])
  -sum(log((book$claims == 0) * share + (1 - share) * dpois(book$claims, mean)))
}
scales <- c(1, 1, 1, 1, 0.02, 1, 1)
zip <- optim(c(0, 0, 0, 0, 0, -1, 0), cost, method = "BFGS", hessian = TRUE,
             control = list(reltol = 1e-15, maxit = 2000, parscale = scales, ndeps = rep(1e-5, 7)))

# A normal mean and a normal log standard deviation, each a curve.
spread <- gam(list(log(size) ~ s(value, bs = "cr", k = 6), ~ s(age, bs = "cr", k = 5)), family = gaulss(b = 0),
              data = book, method = "REML")

cubic <- glm(claims ~ poly(age, 3) + offset(log(years)), poisson, book, control = exact)
book$month <- book$age %% 12 + 1
book$wave <- log(book$size) + sin(2 * pi * book$month / 12)
cycle <- gam(wave ~ s(month, bs = "cc", k = 7), data = book, knots = list(month = seq(0, 12, 2)), method = "REML")

write_json(list(
  rao_factor = rao(claims ~ age + offset(log(years)), claims ~ age + zone + offset(log(years)), poisson),
  rao_interaction = rao(claims ~ zone + fuel + offset(log(years)), claims ~ zone * fuel + offset(log(years)), poisson),
  rao_gamma = rao(size ~ zone, size ~ zone + value, Gamma("log")) / summary(gamma_small)$dispersion,
  graduated_reml = graduated("REML"),
  graduated_gcv = graduated("GCV.Cp"),
  zero_inflated = list(log_likelihood = -zip$value, estimates = zip$par, errors = sqrt(diag(solve(zip$hessian)))),
  spread = list(edf = sum(spread$edf), means = unname(predict(spread)[1:5, 1]), log_deviations = unname(predict(spread)[1:5, 2])),
  cubic = list(estimates = unname(coef(cubic)), errors = unname(sqrt(diag(vcov(cubic)))),
               beyond = unname(predict(cubic, data.frame(age = 95, years = 1), type = "response"))),
  cycle = list(edf = sum(cycle$edf), fitted = as.vector(predict(cycle, data.frame(month = c(1, 3.5, 9, 12)))))
), "engine.json", auto_unbox = TRUE, digits = 12)
