# Quantiles of the French losses by quantreg, on a design that is built beforehand: rq.R FILE METHOD LEVELS
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "french.R"))
suppressMessages(library(quantreg))
arguments <- commandArgs(TRUE)
losses <- read_french(arguments[1])
method <- arguments[2]
levels <- as.numeric(strsplit(arguments[3], ",")[[1]])
x <- model.matrix(as.formula(paste("~", french_terms)), losses)
y <- log(losses$Loss)
sparse <- if (method == "sfn") as.matrix.csr(x)
fit <- function(tau) if (method == "sfn") rq.fit.sfn(sparse, y, tau, control = list(tmpmax = 10000)) else rq.fit(x, y, tau, method)
run <- timed(1, function() suppressWarnings(sapply(levels, function(tau) as.vector(fit(tau)$coefficients))))
residuals <- y - x %*% run$result
objectives <- colSums(residuals * (rep(levels, each = length(y)) - (residuals < 0)))
print_json(seconds = run$seconds, objectives = objectives, method = method, blas_threads = Sys.getenv("OPENBLAS_NUM_THREADS"))
