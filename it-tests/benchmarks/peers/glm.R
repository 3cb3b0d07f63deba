# French motor frequency by R's glm: glm.R FILE
source(file.path(dirname(sub("--file=", "", grep("--file=", commandArgs(), value = TRUE))), "french.R"))
policies <- read_french(commandArgs(TRUE)[1])
formula <- as.formula(paste("ClaimNb ~", french_terms, "+ offset(log(Exposure))"))
run <- timed(1, function() glm(formula, poisson, policies))
print_json(seconds = run$seconds, deviance = deviance(run$result))
