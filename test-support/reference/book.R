# Simulates the small portfolio that the other scripts fit.
set.seed(1)
n <- 600
book <- data.frame(
  zone = sample(c("north", "south", "east", "west"), n, TRUE, c(0.45, 0.25, 0.2, 0.1)),
  fuel = sample(c("petrol", "diesel"), n, TRUE, c(0.7, 0.3)),
  age = sample(18:80, n, TRUE),
  value = round(rlnorm(n, 0, 0.5), 3),
  years = round(runif(n, 0.2, 4), 2),
  trials = sample(3:30, n, TRUE)
)
risk <- with(book, exp(0.3 * (zone == "south") - 0.4 * (zone == "west") + 0.2 * (fuel == "diesel") +
  0.25 * log(value) + 1.2 * exp(-(age - 18) / 8) + 0.0004 * pmax(age - 50, 0)^2))
book$claims <- rnbinom(n, size = 2.5, mu = 0.5 * book$years * risk)
book$any <- as.integer(book$claims > 0)
book$loss <- round(rgamma(n, 1.5 * book$claims, 1.5 / (900 * book$value^0.3)), 2)
book$size <- round(rgamma(n, 3, 3 / (1000 * sqrt(risk))), 2)
book$lapses <- rbinom(n, book$trials, plogis(-1.5 + log(risk)))
write.csv(book, "book.csv", row.names = FALSE, quote = FALSE)
