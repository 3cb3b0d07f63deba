# Models beyond one mean on book.csv: fitted on rows 1 to 300, and judged on the rest.
book <- read.csv("book.csv")
book$grade <- pmin(book$claims, 3)
train <- book[1:300, ]
test <- book[301:600, ]

inflated <- function(formula) pscl::zeroinfl(formula, train, offset = log(years), reltol = 1e-15)
zip <- inflated(claims ~ zone + age | fuel)
zero <- predict(zip, test, type = "zero")
count <- predict(zip, test, type = "count")

logs <- lm(log(size) ~ zone, train)

# A gamma whose log dispersion depends on fuel, by direct maximisation.
density <- function(theta, rows) {
  shape <- exp(-drop(model.matrix(~ fuel, rows) %*% theta[5:6]))
  dgamma(rows$size, shape, shape / exp(drop(model.matrix(~ zone, rows) %*% theta[1:4])), log = TRUE)
}
theta <- optim(c(coef(glm(size ~ zone, Gamma("log"), train)), 0, 0), function(theta) -sum(density(theta, train)),
               method = "BFGS", control = list(reltol = 1e-15, maxit = 1000, ndeps = rep(1e-6, 6)))$par

ordinal <- function(formula) MASS::polr(formula, train, control = list(reltol = 1e-15, maxit = 1000))
odds <- ordinal(factor(grade) ~ zone + years)
p <- predict(odds, test, type = "probs")
reached <- outer(test$grade, 0:3, "<=")
score <- function(cumulative) mean(rowSums((cumulative - reached)^2)) / 3

writeLines(jsonlite::toJSON(auto_unbox = TRUE, digits = I(9), pretty = TRUE, list(
  inflated = sum(log(zero * (test$claims == 0) + (1 - zero) * dpois(test$claims, count))),
  inflated_z = (sum(test$claims) - sum((1 - zero) * count)) / sqrt(sum((1 - zero) * count * (1 + zero * count))),
  inflated_ratio = 2 * (zip$loglik - inflated(claims ~ age | fuel)$loglik),
  inflated_aic = AIC(zip),
  lognormal = sum(dlnorm(test$size, predict(logs, test), sqrt(mean(residuals(logs)^2)), log = TRUE)),
  dispersed = sum(density(theta, test)),
  ordinal = list(
    log_likelihood = sum(log(p[cbind(1:300, test$grade + 1)])),
    score = score(t(apply(p, 1, cumsum))),
    flat_score = score(matrix(colMeans(reached), 300, 4, byrow = TRUE)),
    expected = unname(colSums(p)),
    confusion = unname(unclass(table(test$grade, predict(odds, test)))),
    aic = AIC(odds),
    ratio = deviance(ordinal(factor(grade) ~ years)) - deviance(odds))
)), "beyond.json")
