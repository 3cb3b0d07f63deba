# The checks of a fit on book.csv and casco_classes.csv, by R's own distribution functions and residuals.
book <- read.csv("book.csv")
casco <- read.csv("casco_classes.csv")
exact <- glm.control(1e-13, 100)
shown <- 1:60
pearson <- function(fit) sum(residuals(fit, "pearson")^2) / df.residual(fit)

# A quantile residual lies between the normal scores of P(Y < y) and P(Y <= y). For a continuous response they are one.
case <- function(name, formula, options, below, upto) list(
  name = name, spec = c(list(formula = formula), options), below = below[shown], upto = upto[shown])
counted <- function(name, formula, options, y, cdf) c(
  case(name, formula, options, cdf(y - 1), cdf(y)),
  list(observed = sapply(0:1, function(k) sum(y == k)), expected = sapply(0:1, function(k) sum(cdf(k) - cdf(k - 1)))))

counts <- glm(claims ~ zone + log(value) + offset(log(years)), poisson, book, control = exact)
mixed <- glm(claims ~ zone + offset(log(years)), MASS::negative.binomial(3), book, control = exact)
shares <- glm(cbind(lapses, trials - lapses) ~ zone + age, binomial, book, control = exact)
events <- glm(any ~ zone + offset(log(years)), binomial("cloglog"), book, control = exact)
sizes <- glm(size ~ zone + age, Gamma("log"), book, weights = trials, control = exact)
heavy <- glm(size ~ zone, inverse.gaussian("log"), book, weights = trials, control = exact)
normal <- lm(size ~ zone + age, book, weights = trials)
losses <- glm(I(loss / years) ~ zone, statmod::tweedie(1.4, 0), book, weights = years, control = exact)

gamma_cdf <- pnorm(statmod::qres.gamma(sizes))
heavy_cdf <- statmod::pinvgauss(book$size, fitted(heavy), dispersion = pearson(heavy) / book$trials)
normal_cdf <- pnorm(book$size, fitted(normal), sigma(normal) / sqrt(book$trials))
# The Tweedie as a Poisson number of gamma claims.
claims <- book$years * fitted(losses)^0.6 / (0.6 * pearson(losses))
tweedie_cdf <- exp(-claims) + rowSums(sapply(1:200, function(n)
  dpois(n, claims) * pgamma(book$loss / book$years, 1.5 * n, scale = fitted(losses) / (1.5 * claims))))

laws <- list(
  counted("poisson", "claims ~ zone + log(value)", list(family = "poisson", exposure = "years"),
    book$claims, function(k) ppois(k, fitted(counts))),
  counted("poisson of a rate", "I(claims / years) ~ zone + log(value)", list(family = "poisson", weights = "years"),
    book$claims, function(k) ppois(k, fitted(counts))),
  counted("negative binomial", "claims ~ zone", list(family = "negative-binomial(theta=3)", exposure = "years"),
    book$claims, function(k) pnbinom(k, size = 3, mu = fitted(mixed))),
  counted("binomial with trials", "lapses ~ zone + age", list(family = "binomial", trials = "trials"),
    book$lapses, function(k) pbinom(k, book$trials, fitted(shares))),
  counted("binomial with exposure", "any ~ zone", list(family = "binomial", exposure = "years"),
    book$any, function(k) pbinom(k, 1, fitted(events))),
  case("gamma", "size ~ zone + age", list(family = "gamma", weights = "trials"), gamma_cdf, gamma_cdf),
  case("inverse gaussian", "size ~ zone", list(family = "inverse-gaussian", weights = "trials"), heavy_cdf, heavy_cdf),
  case("gaussian", "size ~ zone + age", list(family = "gaussian", weights = "trials"), normal_cdf, normal_cdf),
  case("tweedie", "loss ~ zone", list(family = "tweedie(power=1.4)", exposure = "years"),
    ifelse(book$loss > 0, tweedie_cdf, 0), tweedie_cdf))

# Models with more than one predictor, or outside the exponential families.
book$thinned <- book$claims * (book$age > 35)
inflated <- pscl::zeroinfl(thinned ~ zone + offset(log(years)) | value, book, control = pscl::zeroinfl.control(reltol = 1e-15))
excess <- predict(inflated, type = "zero")
book$grade <- pmin(book$claims, 3)
graded <- fitted(MASS::polr(factor(grade) ~ zone + years, book, control = list(reltol = 1e-15)))
logs <- lm(log(size) ~ zone, book)
log_cdf <- pnorm(residuals(logs), 0, sqrt(mean(residuals(logs)^2)))
further <- list(
  counted("zero-inflated", "I(claims * (age > 35)) ~ zone", list(family = "poisson", exposure = "years", zero = "~ value"),
    book$thinned, function(k) (k >= 0) * excess + (1 - excess) * ppois(k, predict(inflated, type = "count"))),
  counted("ordinal", "pmin(claims, 3) ~ zone + years", list(model = "ordinal"),
    book$grade, function(k) rowSums(graded * (col(graded) - 1 <= k))),
  case("lognormal", "size ~ zone", list(family = "lognormal"), log_cdf, log_cdf))

classes <- glm(claims ~ age + city + sex + engine + offset(log(policies)), poisson, casco, control = exact)
squares <- sum(residuals(classes, "pearson")^2)
least <- summary(lm(log(size) ~ age + value, book, weights = trials))$coefficients

# Losses above their own quantile, where a loss is a Poisson number of gamma claims.
exceedances <- function(claims, shape, scale) lapply(c(0.5, 0.9), function(level) {
  quantiles <- mapply(function(mean, size) if (exp(-mean) >= level) 0 else uniroot(
    function(x) exp(-mean) + sum(dpois(1:200, mean) * pgamma(x, shape * 1:200, scale = size)) - level,
    c(0, 1e6), tol = 1e-9)$root, claims, scale)
  observed <- sum(book$loss > quantiles)
  expected <- sum(pmin(1 - level, 1 - exp(-claims)))
  tails <- c(pbinom(observed, 600, expected / 600), pbinom(observed - 1, 600, expected / 600, lower.tail = FALSE))
  list(observed = observed, expected = expected, p_value = min(1, 2 * tails))
})
frequency <- glm(claims ~ zone + offset(log(years)), poisson, book, control = exact)
severity <- glm(loss / claims ~ zone, Gamma("log"), book, weights = claims, subset = claims > 0, control = exact)

second_stage <- lapply(sort(1 - 0.05 / tapply(book$any, book$fuel, mean)), function(tau) {
  fit <- summary(quantreg::rq(log(loss) ~ age + value, tau, book, subset = any == 1), se = "nid")$coefficients
  list(tau = tau, estimates = fit[, 1], errors = fit[, 2])
})

writeLines(jsonlite::toJSON(auto_unbox = TRUE, digits = I(11), list(
  laws = laws,
  further = further,
  exceedances = list(
    compound = exceedances(fitted(frequency), 1 / pearson(severity), pearson(severity) * predict(severity, book, "response")),
    tweedie = exceedances(claims, 1.5, book$years * fitted(losses) / (1.5 * claims))),
  second_stage = unname(second_stage),
  deviance = list(
    deviance = deviance(classes), df = df.residual(classes), pearson = squares,
    p_value = pchisq(deviance(classes), df.residual(classes), lower.tail = FALSE)),
  partial = list(
    zone = residuals(counts, "partial")[shown, "zone"], value = residuals(counts, "partial")[shown, "log(value)"],
    age = residuals(shares, "partial")[shown, "age"]),
  least_squares = list(estimates = least[, 1], errors = least[, 2], p_values = least[, 4])
)), "checks.json")
