# The references of MissingLevelTest, which holds them itself. Run in this folder.
library(mgcv)
book <- read.csv("book.csv")
book$age[seq(1, 600, by = 7)] <- NA
first_four <- function(model) cat(sprintf("%.10g", fitted(model)[1:4]), sep = ", ", fill = TRUE)

book$band <- addNA(cut(book$age, c(-Inf, 30, 50, Inf), right = FALSE))
first_four(glm(claims ~ band * fuel + offset(log(years)), poisson, book, control = list(epsilon = 1e-12)))

# The curve is set up and centred on the rows that have an age, and is 0 on the others.
book$gap <- as.numeric(is.na(book$age))
book$x <- ifelse(book$gap == 1, 40, book$age)
curve <- smoothCon(s(x, bs = "cr", k = 6), book[book$gap == 0, ], absorb.cons = TRUE)[[1]]
book$X <- PredictMat(curve, book) * (1 - book$gap)
model <- gam(log(size + 1) ~ gap + fuel + X, data = book, paraPen = list(X = curve$S), method = "REML")
first_four(model)
print(c(coef(model)["gap"], sqrt(vcov(model)["gap", "gap"])))
