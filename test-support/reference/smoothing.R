# Leave-one-out and the L-curve for the Poisson smoothing spline of age in book.csv, by dense algebra on B-splines.
book <- read.csv("book.csv")
merged <- aggregate(cbind(claims, years) ~ age, book, sum)
x <- merged$age
knots <- c(rep(min(x), 3), x, rep(max(x), 3))
B <- splines::splineDesign(knots, x)
# f'' is linear between knots, so Simpson's rule is exact for its square.
second <- function(at) splines::splineDesign(knots, at, derivs = 2) * sqrt(diff(x) / 6)
S <- crossprod(second(head(x, -1))) + 4 * crossprod(second(head(x, -1) + diff(x) / 2)) + crossprod(second(x[-1] - 1e-9))

fit <- function(lambda, used = rep(1, length(x))) {
  beta <- rep(log(sum(merged$claims) / sum(merged$years)), ncol(B))
  for (step in 1:25) {
    mu <- used * merged$years * exp(drop(B %*% beta))
    beta <- beta + solve(crossprod(B, B * mu) + lambda * S, crossprod(B, used * merged$claims - mu) - lambda * S %*% beta)
  }
  list(deviance = poisson()$dev.resids(merged$claims, merged$years * exp(drop(B %*% beta)), 1), roughness = sum(beta * S %*% beta))
}
left_out <- function(log) sum(sapply(seq_along(x), function(i) fit(exp(log), seq_along(x) != i)$deviance[i]))
curvature <- function(log) {
  h <- sapply(log + c(-0.01, 0, 0.01), function(at) with(fit(exp(at)), log(c(sum(deviance), roughness))))
  slope <- (h[, 3] - h[, 1]) / 0.02
  bend <- (h[, 3] - 2 * h[, 2] + h[, 1]) / 1e-4
  (slope[1] * bend[2] - bend[1] * slope[2]) / sum(slope^2)^1.5
}
best <- function(criterion, grid) {
  start <- grid[which.min(sapply(grid, criterion))]
  exp(optimize(criterion, start + c(-1, 1), tol = 1e-4)$minimum)
}
writeLines(jsonlite::toJSON(list(loocv = best(left_out, 0:15), lcurve = best(curvature, seq(-6, 15, 0.5))), auto_unbox = TRUE, digits = I(6)), "smoothing.json")
