# Distributions of amounts, tails and counts, by maximum likelihood on the densities of stats, statmod and VGAM, and by
# MASS::glm.nb and pscl::zeroinfl. Rscript distribution.R > distribution.json
suppressMessages({library(MASS); library(pscl); library(statmod); library(VGAM); library(jsonlite); library(numDeriv)})

maximise <- function(likelihood, start) {
  loss <- function(p) { value <- suppressWarnings(-likelihood(p)); if (is.finite(value)) value else 1e300 }
  for (again in 1:3) start <- optim(start, loss, control = list(reltol = 1e-15, maxit = 5000))$par
  start
}
ks <- function(x, cdf) sqrt(length(x)) * unname(suppressWarnings(ks.test(x, cdf))$statistic)

amounts <- function(x) {
  one <- function(name, density, cdf, quantile, start) {
    p <- exp(maximise(function(p) sum(density(x, exp(p[1]), exp(p[2]), log = TRUE)), log(start)))
    list(name = name, parameters = if (name == "lognormal") c(log(p[1]), p[2]) else p,
         log_likelihood = sum(density(x, p[1], p[2], log = TRUE)), ks = ks(x, function(q) cdf(q, p[1], p[2])),
         extreme_quantiles = quantile(c(0.5, length(x) - 0.5) / length(x), p[1], p[2]))
  }
  by_scale <- function(f) function(x, a, b, ...) f(x, shape = a, scale = b, ...)
  by_median <- function(f) function(x, a, b, ...) f(x, log(a), b, ...)
  lomax <- function(f) function(x, a, b, ...) f(x, shape3.q = a, scale = b, ...)
  m <- mean(x); central <- function(k) mean((x - m)^k)
  list(moments = c(m, sd(x), central(3) / central(2)^1.5, central(4) / central(2)^2),
       quartiles = unname(quantile(x)), whiskers = range(x[abs(x - mean(quantile(x)[c(2, 4)])) <= 2 * IQR(x)]),
       candidates = list(
         one("gamma", by_scale(dgamma), by_scale(pgamma), by_scale(qgamma), c(1, m)),
         one("lognormal", by_median(dlnorm), by_median(plnorm), by_median(qlnorm), c(m, 1)),
         one("inverse-gaussian", statmod::dinvgauss, statmod::pinvgauss, statmod::qinvgauss, c(m, m)),
         one("weibull", dweibull, pweibull, qweibull, c(1, m)),
         one("pareto", lomax(dlomax), lomax(plomax), lomax(qlomax), c(3, 2 * m))))
}

tail_above <- function(x, threshold, cap) {
  y <- x[x > threshold] - threshold
  likelihood <- function(p) sum(dgpd(y, scale = exp(p[2]), shape = p[1], log = TRUE))
  p <- maximise(likelihood, c(0.1, log(mean(y))))
  covariance <- solve(-hessian(likelihood, p, method.args = list(d = 1e-3)))
  cost <- function(p) length(y) * integrate(function(t) (exp(t) - cap + threshold) * exp(t + dgpd(exp(t), scale = exp(p[2]), shape = p[1], log = TRUE)),
                                           log(cap - threshold), if (p[1] < 0) log(-exp(p[2]) / p[1]) else 600, rel.tol = 1e-11, subdivisions = 1000)$value
  result <- list(threshold = threshold, cap = cap, count = length(y), shape = p[1], scale = exp(p[2]), log_likelihood = likelihood(p),
                 std_errors = sqrt(diag(covariance)) * c(1, exp(p[2])), observed = sum(pmax(x - cap, 0)),
                 ks = ks(y, function(q) pgpd(q, scale = exp(p[2]), shape = p[1])))
  if (p[1] >= 1) return(result)
  slope <- grad(cost, p)
  c(result, from_tail = cost(p), std_error = sqrt(drop(slope %*% covariance %*% slope) + cost(p)^2 / length(y)))
}

# VGAM has no negative alpha, so this is Famoye's formula; it is checked against VGAM where both exist.
famoye <- function(y, mu, alpha) y * log(mu / (1 + alpha * mu)) + (y - 1) * log(1 + alpha * y) - lfactorial(y) - mu * (1 + alpha * y) / (1 + alpha * mu)
stopifnot(all.equal(famoye(0:9, 2, 0.3), dgenpois2(0:9, 2, 0.3, log = TRUE)))

counts <- function(n, years, overdispersed = TRUE) {
  one <- function(name, parameters, probability) {
    expected <- sapply(0:max(n), function(k) sum(probability(k)))
    cells <- cbind(tabulate(n + 1, max(n) + 2), c(expected, max(0, length(n) - sum(expected))))
    pooled <- NULL; open <- c(0, 0)
    for (line in nrow(cells):1) { open <- open + cells[line, ]; if (open[2] >= 5) { pooled <- rbind(open, pooled); open <- c(0, 0) } }
    pooled[1, ] <- pooled[1, ] + open
    statistic <- sum((pooled[, 1] - pooled[, 2])^2 / pooled[, 2]); df <- nrow(pooled) - 1 - length(parameters)
    list(name = name, parameters = I(unname(parameters)), log_likelihood = sum(log(probability(n))), expected = expected,
         chi_squared = statistic, df = df, p_value = pchisq(statistic, df, lower.tail = FALSE))
  }
  rate <- sum(n) / sum(years)
  g <- maximise(function(p) sum(famoye(n, exp(p[1]) * years, p[2])), c(log(rate), 0.01))
  fits <- list(one("poisson", rate, function(k) dpois(k, rate * years)),
               one("generalised-poisson", c(exp(g[1]), g[2]), function(k) exp(famoye(k, exp(g[1]) * years, g[2]))))
  if (!overdispersed) return(list(candidates = fits))
  b <- glm.nb(n ~ offset(log(years)), control = glm.control(epsilon = 1e-12, maxit = 100))
  z <- coef(zeroinfl(n ~ offset(log(years)) | 1, reltol = 1e-15))
  list(candidates = c(fits, list(
    one("negative-binomial", c(exp(coef(b)), b$theta), function(k) dnbinom(k, size = b$theta, mu = fitted(b))),
    one("zero-inflated-poisson", c(exp(z[1]), plogis(z[2])), function(k) dzipois(k, exp(z[1]) * years, plogis(z[2]))))))
}

if (sys.nframe() == 0) {
  set.seed(18)
  of_amounts <- function(name, x) c(list(name = name, x = x), amounts(x))
  of_tail <- function(name, shape, cap) { x <- round(rgpd(300, 500, 1000, shape), 2); c(list(name = name, x = x), tail_above(x, 1000, cap)) }
  years <- round(runif(400, 0.3, 1), 1)
  of_counts <- function(name, n, ...) c(list(name = name, n = n, years = years), counts(n, years, ...))
  cat(toJSON(auto_unbox = TRUE, digits = I(12), list(
    amounts = list(of_amounts("lognormal", round(rlnorm(200, 7, 1.1), 2)),
                   of_amounts("fixed settlements", c(rep(1204, 60), round(rlomax(140, 3000, 2.5), 2))),
                   of_amounts("a steep gamma", signif(rgamma(60, 0.6, 1e-6), 6))),
    tails = list(of_tail("heavy", 0.4, 8000), of_tail("nearly exponential", 0, 4000), of_tail("bounded", -0.25, 2500),
                 of_tail("without a mean", 1.4, 20000)),
    counts = list(of_counts("negative binomial", rnbinom(400, size = 1.2, mu = 2.5 * years)),
                  of_counts("zero-inflated", rzipois(400, 3 * years, 0.35)),
                  of_counts("underdispersed", rbinom(400, 8, 0.4 * years), overdispersed = FALSE)))), "\n")
}
