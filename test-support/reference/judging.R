# Held-out likelihoods, coverage and errors by block on book.csv: fitted on rows 1 to 300, and judged on the rest.
book <- read.csv("book.csv")
train <- book[1:300, ]
test <- book[301:600, ]
exact <- glm.control(1e-13, 100)
wilson <- function(kept, promised) c(share = mean(kept), promised = mean(promised),
  setNames(prop.test(sum(kept), length(kept), correct = FALSE)$conf.int, c("lower", "upper")))

counts <- glm(claims ~ zone + offset(log(years)), poisson, train, control = exact)
mixed <- MASS::glm.nb(claims ~ zone + offset(log(years)), train, control = glm.control(1e-12, 100))
of_poisson <- dpois(test$claims, predict(counts, test, type = "response"), log = TRUE)
of_mixed <- dnbinom(test$claims, size = mixed$theta, mu = predict(mixed, test, type = "response"), log = TRUE)
sizes <- glm(size ~ zone, Gamma("log"), train, control = exact)
shape <- MASS::gamma.shape(sizes, it.lim = 100, eps.max = 1e-10)$alpha

events <- glm(any ~ zone + years, binomial, train, control = exact)
p <- predict(events, test, type = "response")
by_zone <- function(x) tapply(x, test$zone, sum)
errors <- by_zone(p * test$value) / by_zone(test$any * test$value) - 1

upper <- test$size <= predict(quantreg::rq(size ~ age + value, 0.9, train), test)

# The value at risk of a compound Poisson-gamma loss over each policy's own exposure, at Pearson's dispersion.
severity <- glm(loss / claims ~ fuel, Gamma("log"), subset(train, claims > 0), weights = claims, control = exact)
phi <- summary(severity)$dispersion
at_risk <- function(level) {
  rate <- predict(counts, test, type = "response")
  quantile <- mapply(function(rate, size) {
    below <- function(x) dpois(0, rate) + sum(dpois(1:150, rate) * pgamma(x, (1:150) / phi, scale = size * phi))
    if (below(0) >= level) 0 else uniroot(function(x) below(x) - level, c(0, 1e7), tol = 1e-8)$root
  }, rate, predict(severity, test, type = "response"))
  wilson(test$loss <= quantile, pmax(level, exp(-rate)))
}

# Two stages without terms in the second: its quantile at each adjusted level is that of the sample.
incidence <- glm(any ~ zone, binomial, train, control = exact)
chance <- predict(incidence, test, type = "response")
two_stage <- function(level) {
  adjusted <- 1 - (1 - level) / chance
  quantile <- ifelse(adjusted > 0, quantile(train$loss[train$any == 1], pmax(0, adjusted), type = 1), 0)
  wilson(test$loss <= quantile, pmax(level, 1 - chance))
}

writeLines(jsonlite::toJSON(auto_unbox = TRUE, digits = I(11), pretty = TRUE, list(
  poisson = sum(of_poisson), negative_binomial = sum(of_mixed), std_error = sqrt(300) * sd(of_mixed - of_poisson),
  gamma = sum(dgamma(test$size, shape, shape / predict(sizes, test, type = "response"), log = TRUE)),
  spread = list(mean = mean(errors), std_deviation = sd(errors), mean_absolute = mean(abs(errors)), lowest = min(errors), highest = max(errors),
                chance = sqrt(mean(by_zone(p * (1 - p) * test$value^2) / by_zone(p * test$value)^2))),
  quantile = as.list(wilson(upper, 0.9)), quantile_diesel = as.list(wilson(upper[test$fuel == "diesel"], 0.9)),
  at_risk_90 = as.list(at_risk(0.9)), at_risk_40 = as.list(at_risk(0.4)),
  two_stage_90 = as.list(two_stage(0.9)), two_stage_30 = as.list(two_stage(0.3))
)), "judging.json")
