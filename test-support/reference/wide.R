# Writes wide.json: ten curves of counts by mgcv's performance iteration. WideCurvesTest builds the same rows.
library(mgcv)
library(jsonlite)

even <- function(prime) (1:20000 * sqrt(prime)) %% 1
x <- sapply(c(2, 3, 5, 7, 11, 13, 17, 19, 23, 29), even)
colnames(x) <- paste0("x", 0:9)
rate <- exp(-1 + sin(x %*% diag(3 + 0:9 / 3)) %*% rep(0.15, 10))
rows <- data.frame(x, y = qpois(even(31), rate))
formula <- reformulate(sprintf('s(%s, bs = "cr", k = 6)', colnames(x)), "y")
# With smaller chunks, bam would place its knots on a sample.
fit <- bam(formula, poisson, rows, chunk.size = nrow(rows), control = gam.control(epsilon = 1e-12))
edf <- sapply(fit$smooth, function(smooth) sum(fit$edf[smooth$first.para:smooth$last.para]))
write_json(list(claims = sum(rows$y), deviance = deviance(fit), edf = edf, fitted = unname(fitted(fit)[1:20])),
           "wide.json", digits = 12, auto_unbox = TRUE)
