# Tests of terms, selection and validation measures on book.csv, by R's own functions or by their definitions.
book <- read.csv("book.csv")
exact <- glm.control(1e-13, 100)
sizes <- glm(size ~ zone * fuel + age, Gamma("log"), book, control = exact)
counts <- glm(claims ~ zone + fuel + age + log(value) + trials + offset(log(years)), poisson, book, control = exact)
train <- book[1:300, ]
test <- book[301:600, ]
events <- glm(any ~ zone + years, binomial, train, control = exact)
p <- predict(events, test, type = "response")
gradient <- colSums(model.matrix(~ zone + years, test) * p * (1 - p) * test$value)
rate <- fitted(counts) / book$years
by_rate <- order(rate)
x <- c(0, cumsum(book$years[by_rate])) / sum(book$years)
y <- c(0, cumsum(book$claims[by_rate])) / sum(book$claims)
flat <- book$years * sum(book$claims) / sum(book$years)
writeLines(jsonlite::toJSON(auto_unbox = TRUE, digits = I(11), pretty = TRUE, list(
  sequential_f = anova(sizes, test = "F")[-1, "Pr(>F)"],
  drop_chi_squared = drop1(counts, test = "Chisq")[-1, "Pr(>Chi)"],
  selected_bic = BIC(step(counts, k = log(nrow(book)), trace = 0)),
  selected_aic = AIC(step(counts, trace = 0)),
  best_interaction = min(add1(counts, ~ .^2)$AIC[-1]) - AIC(counts),
  gini = 1 - sum(diff(x) * (y[-1] + head(y, -1))),
  auc = unname(wilcox.test(p[test$any == 1], p[test$any == 0], exact = FALSE)$statistic) / sum(test$any) / sum(1 - test$any),
  youden = max(sapply(p, function(at) mean(p[test$any == 1] >= at) + mean(p[test$any == 0] < at) - 1)),
  value_error = sum(p * test$value) / sum(test$any * test$value) - 1,
  flat_count_error = mean(train$any) / mean(test$any) - 1,
  value_upper = sum(p * test$value) + qnorm(0.975) * sqrt(sum(test$value^2 * p * (1 - p)) + drop(gradient %*% vcov(events) %*% gradient)),
  overdispersion = sum((book$claims - flat)^2 - book$claims) / sqrt(2 * sum(flat^2))
)), "validation.json")
