# actuar::cm on a simulated, unbalanced panel, and Ohlsson's iteration around R's glm on book.csv.
suppressMessages(library(actuar))
set.seed(2)
units <- data.frame(country = rep(1:3, c(7, 9, 8)), region = rep(1:7, c(3, 4, 2, 4, 3, 5, 3)), unit = 1:24)
level <- 100 + rnorm(3, 0, 25)[units$country] + rnorm(7, 0, 15)[units$region] + rnorm(24, 0, 10)
weights <- matrix(sample(5:60, 24 * 6, TRUE), 24)
ratios <- round(level + outer(rnorm(24, 2, 3), 1:6) + matrix(rnorm(24 * 6, 0, 50), 24) / sqrt(weights), 2)
gaps <- cbind(c(1, 2, 2, 9, 17, 24), c(6, 1, 2, 4, 3, 6))
ratios[gaps] <- weights[gaps] <- NA
write.csv(data.frame(units[rep(1:24, 6), ], period = rep(1:6, each = 24), ratio = c(ratios), weight = c(weights)),
  "panel.csv", row.names = FALSE, quote = FALSE, na = "")
wide <- data.frame(units, r = ratios, w = weights)
premiums <- function(formula, method) {
  predicted <- predict(cm(formula, wide, r.1:r.6, w.1:w.6, method = method, tol = 1e-13, maxit = 10000))
  unname(if (is.list(predicted)) predicted$unit else predicted)
}
cases <- list()
add <- function(arguments, premium) cases[[length(cases) + 1]] <<- list(name = arguments, premium = premium)
add("buhlmann-straub --group unit", premiums(~unit, "Buhlmann-Gisler"))
add("buhlmann-straub --group unit --estimator iterative", premiums(~unit, "iterative"))
for (pair in list(c("unbiased", "Ohlsson"), c("buhlmann-gisler", "Buhlmann-Gisler"), c("iterative", "iterative"))) {
  add(paste("hierarchical --group country,region,unit --estimator", pair[1]), premiums(~ country + country:region + country:region:unit, pair[2]))
}
trend <- cm(~unit, wide, r.1:r.6, w.1:w.6, regformula = ~period, regdata = data.frame(period = 1:6), tol = 1e-12, maxit = 10000)
add("hachemeister --group unit --time period", unname(predict(trend, newdata = data.frame(period = 7))))
writeLines(c("[", paste(sapply(cases, jsonlite::toJSON, auto_unbox = TRUE, digits = I(11)), collapse = ",\n"), "]"), "credibility.json")

book <- read.csv("book.csv")
ohlsson <- function(name, spec, y, w, p, factors) {
  U <- lapply(factors, function(x) rep(1, nrow(book)))
  for (round in 1:400) {
    model <- glm(y ~ fuel + log(value), statmod::tweedie(p, 0), book, w, offset = log(Reduce(`*`, U)), control = list(epsilon = 1e-13))
    base <- exp(coef(model)[1])
    fixed <- fitted(model) / Reduce(`*`, U)
    for (k in seq_along(factors)) {
      level <- factor(book[[factors[k]]])
      gamma <- fixed / base * Reduce(`*`, U[-k], 1)
      weight <- w * gamma^(2 - p)
      total <- tapply(weight, level, sum)
      mean <- tapply(weight * y / gamma, level, sum) / total
      within <- sum(weight * (y / gamma - mean[level])^2) / (nrow(book) - nlevels(level))
      between <- (sum(total * (mean - weighted.mean(mean, total))^2) - (nlevels(level) - 1) * within) / (sum(total) - sum(total^2) / sum(total))
      z <- total / (total + within / max(between, 0))
      U[[k]] <- as.vector((z * mean / base + 1 - z)[level])
    }
  }
  list(name = name, spec = spec, rate = unname(fitted(model)[1:10]), deviance = deviance(model))
}
terms <- "~ fuel + log(value) + cred(age)"
rated <- list(
  ohlsson("poisson, crossed", list(formula = paste("claims", terms, "+ cred(zone)"), family = "poisson", exposure = "years"),
    book$claims / book$years, book$years, 1, c("age", "zone")),
  ohlsson("tweedie", list(formula = paste("loss", terms), family = "tweedie(power=1.5)", exposure = "years"), book$loss / book$years, book$years, 1.5, "age"),
  ohlsson("gamma", list(formula = paste("size", terms), family = "gamma"), book$size, rep(1, nrow(book)), 2, "age"))
writeLines(c("[", paste(sapply(rated, jsonlite::toJSON, auto_unbox = TRUE, digits = I(11)), collapse = ",\n"), "]"), "cred.json")
