# A zero-inflated Poisson of French motor frequency by pscl: zeroinfl.R FILE
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "french.R"))
policies <- read_french(commandArgs(TRUE)[1])
formula <- as.formula(paste("ClaimNb ~", french_terms, "+ offset(log(Exposure))",
                            "| DrivAge + BonusMalus + VehGas + LogDensity"))
run <- timed(1, function() pscl::zeroinfl(formula, policies))
print_json(seconds = run$seconds, log_likelihood = run$result$loglik)
