# Times data.table's fread, and prints the checksums of ReadTable.java: Rscript fread.R FILE THREADS [COLUMN]...
suppressMessages(library(data.table))
arguments <- commandArgs(trailingOnly = TRUE)
named <- if (length(arguments) > 2) arguments[-(1:2)]
seconds <- system.time(
  table <- fread(arguments[1], nThread = as.integer(arguments[2]), select = named, showProgress = FALSE)
)[["elapsed"]]

weights <- 1 + (seq_len(nrow(table)) - 1) %% 1009
checksum <- function(cells) {
  if (is.character(cells)) {
    texts <- unique(cells)
    spelled <- vapply(texts, function(text) Reduce(function(sum, code) sum * 128 + code, utf8ToInt(text), 0), 0)
    cells <- unname(spelled)[chmatch(cells, texts)]
  }
  sum(weights * cells)
}
cat(jsonlite::toJSON(list(seconds = seconds, rows = nrow(table), checksums = lapply(table, checksum)),
                     auto_unbox = TRUE, digits = NA), "\n")
