# A GAM by mgcv's bam: bam.R french|wide|lapses FILE REPEATS
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "french.R"))
library(mgcv)
arguments <- commandArgs(TRUE)
if (arguments[1] == "french") {
  data <- read_french(arguments[2])
  family <- poisson()
  formula <- ClaimNb ~ s(DrivAge, bs = "cr", k = 20) + s(VehAge, bs = "cr", k = 15) + s(BonusMalus, bs = "cr", k = 15) +
    s(LogDensity, bs = "cr", k = 10) + Power + VehBrand + VehGas + Region + offset(log(Exposure))
} else if (arguments[1] == "wide") {
  data <- data.table::fread(arguments[2], stringsAsFactors = TRUE, data.table = FALSE)
  family <- poisson()
  formula <- reformulate(c(paste0("f", 0:29), sprintf('s(x%d, bs = "cr", k = 10)', 0:19), "offset(log(e))"), "y")
} else {
  data <- data.table::fread(arguments[2], stringsAsFactors = TRUE, data.table = FALSE)
  family <- binomial()
  formula <- lapsed ~ s(age, bs = "cr", k = 20, by = channel) + s(tenure, bs = "cr", k = 25, by = channel) +
    s(premium, bs = "cr", k = 30, by = channel) + channel
}
run <- timed(as.integer(arguments[3]), function() bam(formula, family, data, discrete = TRUE, nthreads = 2))
print_json(seconds = run$seconds, deviance = deviance(run$result), blas_threads = Sys.getenv("OPENBLAS_NUM_THREADS"))
