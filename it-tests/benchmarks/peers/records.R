# The steps of dated_book.py's study with data.table: Rscript records.R FOLDER
suppressMessages(library(data.table))
setDTthreads(0)
folder <- commandArgs(trailingOnly = TRUE)[1]
policies <- fread(file.path(folder, "policies.csv"))
claims <- fread(file.path(folder, "claims.csv"))
vehicles <- fread(file.path(folder, "vehicles.csv"))

policies <- unique(policies)
repeated_claims <- sum(duplicated(claims))
policies[vehicles, power := i.power, on = c(model = "code")]
setkey(policies, policy, from)
overlaps <- policies[, sum(policy == shift(policy) & from < shift(to), na.rm = TRUE)]

# Years, months and days are looked up by the day, which is far quicker than working them out for each row.
origin <- as.integer(as.IDate("1900-01-01")) - 1L
calendar <- as.IDate(origin + seq_len(50000))
year_of <- year(calendar)
stamp_of <- year_of * 10000L + month(calendar) * 100L + mday(calendar)
new_year <- as.integer(as.IDate(paste0(1901:2040, "-01-01")))

policies[, `:=`(first = as.integer(from), end = pmin(as.integer(to), as.integer(as.IDate("2025-07-01"))))]
policies <- policies[end > first]
policies[, age := (stamp_of[first - origin] - stamp_of[as.integer(born) - origin]) %/% 10000L]
years <- policies[, year_of[end - 1L - origin] - year_of[first - origin] + 1L]
rows <- policies[rep.int(seq_len(nrow(policies)), years)]
rows[, period_year := year_of[first - origin] + sequence(years) - 1L]
rows[, `:=`(first = pmax(first, new_year[period_year - 1900L]), end = pmin(end, new_year[period_year - 1899L]))]
rows[, exposure := (end - first) / diff(new_year)[period_year - 1900L]]

setattr(rows, "sorted", c("policy", "first"))
claims[, day := as.integer(occurred)]
claims[, row := rows[claims, which = TRUE, on = c(policy = "POLICY", first = "day"), roll = TRUE]]
sums <- claims[!is.na(row) & paid > 0][day < rows$end[row]][, capped := pmin(paid, 50000)][
  , .(count = .N, amount = sum(capped)), by = row]
rows[, `:=`(claim_count = 0L, claim_amount = 0)]
rows[sums$row, `:=`(claim_count = sums$count, claim_amount = sums$amount)]

totals <- vapply(c("exposure", "claim_count", "claim_amount", "age", "power"), function(name) sum(as.numeric(rows[[name]])), 0)
cat(sprintf('{"rows": %d, %s}\n', nrow(rows), paste(sprintf('"%s": %.6f', names(totals), totals), collapse = ", ")))
