# VaR and CVaR of compound losses with many claims, summed over every count. Claims have the mean 1.
laws <- list(
  "poisson" = function(n, mean) dpois(n, mean),
  "negative-binomial(theta=0.7)" = function(n, mean) dnbinom(n, 0.7, mu = mean),
  "negative-binomial(theta=30)" = function(n, mean) dnbinom(n, 30, mu = mean))
# For n claims: P(S > y), or with moment = 1, E[S; S > y].
amounts <- list(
  "gamma" = function(n, phi, y, moment) n^moment * pgamma(y, n / phi + moment, scale = phi, lower.tail = FALSE),
  "inverse-gaussian" = function(n, phi, y, moment) {
    above <- statmod::pinvgauss(y, n, dispersion = phi / n^2, lower.tail = FALSE)
    if (moment == 0) above else n * (2 * pnorm((n - y) / sqrt(phi * y)) - above)
  },
  # At the power 1.5, n claims are a Poisson number, with the mean 2n/phi, of exponential amounts.
  "tweedie(power=1.5)" = function(n, phi, y, moment) {
    k <- 1:ceiling(4 * max(n) / phi + 100)
    tails <- (k * phi / 2)^moment * pgamma(y, k + moment, scale = phi / 2, lower.tail = FALSE)
    sapply(n, function(one) sum(dpois(k, 2 * one / phi) * tails))
  })
cases <- list()
for (count in names(laws)) for (amount in names(amounts)) for (size in list(c(0.3, 2), c(40, 8), c(300, 0.05), c(3000, 2))) {
  if (startsWith(amount, "tweedie")) {
    if (size[1] == 3000 || grepl("0.7", count)) next
    size[2] <- max(size[2], 1)
  }
  n <- 1:ceiling(60 * size[1] + 100)
  p <- laws[[count]](n, size[1])
  n <- n[p > 1e-19]
  p <- p[p > 1e-19]
  tail <- function(y, moment) sum(p * amounts[[amount]](n, size[2], y, moment))
  var <- uniroot(function(y) tail(y, 0) - 0.01, size[1] * c(1, 50), tol = 1e-12)$root
  cases[[length(cases) + 1]] <- list(name = paste(count, amount, size[1]), count = count, amount = amount,
    claims = size[1], dispersion = size[2], var = var, cvar = tail(var, 1) / 0.01)
}
writeLines(c("[", paste(sapply(cases, jsonlite::toJSON, auto_unbox = TRUE, digits = I(12)), collapse = ",\n"), "]"), "fleets.json")
