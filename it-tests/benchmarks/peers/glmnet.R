# The lasso path of French motor frequency by glmnet, on a sparse design that is built beforehand: glmnet.R FILE
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "french.R"))
suppressMessages(library(glmnet))
policies <- read_french(commandArgs(TRUE)[1])
# A lasso depends on the base levels, so they are Ratesmith's: those with most exposure.
for (name in names(Filter(is.factor, policies))) {
  policies[[name]] <- relevel(policies[[name]], names(which.max(tapply(policies$Exposure, policies[[name]], sum))))
}
x <- sparse.model.matrix(as.formula(paste("~", french_terms)), policies)[, -1]
run <- timed(3, function() glmnet(x, policies$ClaimNb, "poisson", offset = log(policies$Exposure)))
spreads <- sqrt(colMeans(x^2) - colMeans(x)^2)
path <- run$result
objectives <- sapply(seq_along(path$lambda), function(i) {
  expected <- policies$Exposure * exp(path$a0[i] + as.vector(x %*% path$beta[, i]))
  mean(poisson()$dev.resids(policies$ClaimNb, expected, 1)) / 2 + path$lambda[i] * sum(spreads * abs(path$beta[, i]))
})
print_json(seconds = run$seconds, lambdas = path$lambda, objectives = unname(objectives))
